#include "tools/app/operations/field.hpp"

#include <stdexcept>

namespace tuos {
namespace {

struct UsualWords {
  const char* placeholder;
  const char* example;
};

UsualWords usual_words(Takes takes) {
  switch (takes) {
    case Takes::flag: return {"", "true"};
    case Takes::text: return {"TEXT", "A few words"};
    case Takes::id: return {"ID", "01ALON_G01"};
    case Takes::reference: return {"TEXT", "BANK-17"};
    case Takes::account:
    case Takes::member: return {"ID", "BANAAG"};
    case Takes::dispute: return {"ID", "D-1"};
    case Takes::period: return {"PERIOD", "2026-06"};
    case Takes::date: return {"DATE", "2026-06-25"};
    case Takes::time:
    case Takes::interval: return {"TIME", "2026-06-25 14:00"};
    case Takes::run:
    case Takes::run_or_now:
    case Takes::payable_run: return {"RUN", "2026-06-F"};
    case Takes::number: return {"N", "1"};
    case Takes::position: return {"POSITION", "200"};
    case Takes::pesos:
    case Takes::payment: return {"PHP", "250000.00"};
    case Takes::price: return {"PHP", "8250.50"};
    case Takes::choice: return {"", ""};
    case Takes::file_name: return {"NAME", "readings.csv"};
    case Takes::file: return {"FILE", ""};
    case Takes::folder: return {"DIR", ""};
  }
  throw std::logic_error("a field takes nothing");
}

}  // namespace

std::string Field::value_name() const {
  if (!placeholder.empty()) return std::string(placeholder);
  if (!is_argument) return choices.empty() ? usual_words(takes).placeholder : joined(choices, "|");
  std::string capitals(name);
  std::ranges::transform(capitals, capitals.begin(), ascii_upper);
  return capitals;
}

std::string Field::example() const {
  return std::string(!sample.empty() ? sample : !choices.empty() ? choices.front() : usual_words(takes).example);
}

const Field* find_field(std::span<const Field> fields, std::string_view name) {
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

}  // namespace tuos
