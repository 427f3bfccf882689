#include "tools/app/operations/arguments.hpp"

#include <charconv>

#include "domain/text.hpp"

namespace tuos {
namespace {

Message field_named(std::string_view name) { return input(std::string(name)); }

template <class Amount>
std::optional<Amount> parse_amount(const std::string& text, Amount largest) {
  const ParsedDecimal parsed = parse_decimal(text, Amount::decimals);
  const bool fits =
      parsed.outcome == ParsedDecimal::Outcome::exact && parsed.units >= 0 && parsed.units <= largest.units;
  return fits ? std::optional(Amount{parsed.units}) : std::nullopt;
}

}  // namespace

Arguments::Arguments(std::span<const Field> fields, const std::vector<Input>& sent, Reach reach) {
  for (const Input& each : sent) {
    const Field* field = find_field(fields, each.name);
    if (field == nullptr) throw UsageError("there is no parameter {} here", printable(each.name.substr(0, 40)));
    take(*field, each.value);
  }
  for (const Field& field : fields) {
    if (!has(field.name)) {
      if (!includes(field.required_at, reach)) continue;
      const std::string example = field.takes == Takes::text ? "" : field.example();
      throw UsageError("{} is needed{}{}", field_named(field.name), example.empty() ? "" : ", such as ", example);
    }
    for (const Arguments& value : each(field.name)) value.check(field);
    if (!field.needed.empty() && !has(field.needed))
      throw UsageError("{} goes with {}", field_named(field.name), field_named(field.needed));
    refuse_together(field.name, field.excluded);
  }
}

void Arguments::take(const Field& field, std::string value) {
  if (!field.is_path() && field.takes != Takes::file_name) value = normal_text(value);
  if (value.find_first_not_of(" \t") == std::string::npos)
    throw UsageError("{} cannot be blank", field_named(field.name));
  for (const std::string_view choice : field.choices) {
    if (same_letters(choice, value)) value = choice;
  }
  const std::string name(field.name);
  if (!field.repeats) values_.erase(name);
  if (field.takes != Takes::flag || value != "false") values_[name].push_back(std::move(value));
}

void Arguments::check(const Field& field) const {
  const std::string_view name = field.name;
  switch (field.takes) {
    case Takes::text:
    case Takes::id:
    case Takes::account:
    case Takes::member:
    case Takes::dispute:
    case Takes::file_name:
    case Takes::file:
    case Takes::folder: break;
    case Takes::flag: require(name, text(name) == "true", "true or false"); break;
    case Takes::reference:
      if (const std::string fault = fault_in_id(text(name)); !fault.empty())
        throw UsageError("{} {}", field_named(name), fault);
      break;
    case Takes::period: period(name); break;
    case Takes::date: date(name); break;
    case Takes::time: moment(name); break;
    case Takes::interval: interval(name); break;
    case Takes::run:
    case Takes::payable_run: run(name); break;
    case Takes::run_or_now:
      if (text(name) != "now") run(name);
      break;
    case Takes::number:
    case Takes::position: whole(name, field.least, field.most); break;
    case Takes::pesos: money(name); break;
    case Takes::payment: require(name, !money(name)->zero(), "more than zero"); break;
    case Takes::price: price(name); break;
    case Takes::choice:
      require(name, std::ranges::count(field.choices, text(name)) > 0, "one of " + joined(field.choices));
      break;
  }
}

void Arguments::require(std::string_view name, bool is_right, const std::string& expected) const {
  if (has(name) && !is_right)
    throw UsageError("{} must be {}, not '{}'", field_named(name), expected, printable(text(name)));
}

void Arguments::refuse_together(std::string_view one, std::string_view other) const {
  if (has(one) && has(other)) throw UsageError("give {} or {}, not both", field_named(one), field_named(other));
}

std::vector<Arguments> Arguments::each(std::string_view name) const {
  std::vector<Arguments> all;
  for (const std::string& value : list(name)) all.push_back({name, value});
  return all;
}

std::optional<Period> Arguments::period(std::string_view name) const {
  const auto value = Period::parse(text(name));
  require(name, value.has_value(), "a billing period like 2026-06");
  return value;
}

std::optional<Date> Arguments::date(std::string_view name) const {
  const auto value = Date::parse(text(name));
  require(name, value.has_value(), "a date like 2026-06-25");
  return value;
}

std::optional<Moment> Arguments::moment(std::string_view name, int second_of_day) const {
  if (const auto day = Date::parse(text(name))) return Moment::of(*day, second_of_day);
  const auto value = Moment::parse(text(name));
  require(name, value.has_value(), "a time like 2026-07-13 or \"2026-07-13 14:00\"");
  return value;
}

std::optional<Interval> Arguments::interval(std::string_view name) const {
  const auto end = moment(name);
  const auto value = end ? Interval::ending(*end) : std::nullopt;
  require(name, value.has_value(), "the end of a five-minute interval");
  return value;
}

std::optional<RunId> Arguments::run(std::string_view name) const {
  const auto value = RunId::parse(text(name));
  require(name, value.has_value(), "a run like 2026-06-P1, 2026-06-F or 2026-06-A1");
  return value;
}

std::optional<std::int64_t> Arguments::whole(std::string_view name, std::int64_t least, std::int64_t most) const {
  if (!has(name)) return std::nullopt;
  const std::string digits = text(name);
  const char* const end = digits.data() + digits.size();
  std::int64_t value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  require(name, error == std::errc() && stop == end && value >= least && value <= most,
          fmt::format("a whole number from {}{}", least, most < INT32_MAX ? fmt::format(" to {}", most) : ""));
  return value;
}

std::optional<Money> Arguments::money(std::string_view name) const {
  const auto value = parse_amount(text(name), largest_amount);
  require(name, value.has_value(), "an amount in pesos like 1250000.50");
  return value;
}

std::optional<Price> Arguments::price(std::string_view name) const {
  const auto value = parse_amount(text(name), largest_price);
  require(name, value.has_value(), "pesos for each MWh, like 8250.50");
  return value;
}

}  // namespace tuos
