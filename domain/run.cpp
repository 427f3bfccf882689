#include "domain/run.hpp"

namespace tuos {

std::optional<RunId> RunId::parse(std::string_view text) {
  const auto period = Period::parse(text.substr(0, 7));
  if (!period || text.size() < 9 || text.size() > 15 || text[7] != '-') return std::nullopt;
  RunId id{.period = *period,
           .market = text.size() > 9 && ascii_lower(text[8]) == 'r' ? Market::reserve : Market::energy};
  text.remove_prefix(id.market == Market::reserve ? 9 : 8);
  const std::size_t kind = std::string_view("pfa").find(ascii_lower(text[0]));
  if (kind == std::string_view::npos) return std::nullopt;
  id.kind = static_cast<RunKind>(kind);
  const std::string_view digits = text.substr(1);
  if (id.kind == RunKind::final && digits.empty()) return id;
  const bool numbered = !digits.empty() && digits[0] != '0' && digits.find_first_not_of("0123456789") == digits.npos;
  if (!numbered || (id.kind == RunKind::final && digits == "1")) return std::nullopt;
  id.sequence = std::stoi(std::string(digits));
  return id;
}

std::string RunId::suffix() const {
  const std::string letters = std::string(market == Market::reserve ? "R" : "") + "PFA"[static_cast<std::size_t>(kind)];
  return kind == RunKind::final && sequence == 1 ? letters : letters + std::to_string(sequence);
}

Money Statement::total() const {
  Money sum;
  for (const auto& [charge, line] : lines) {
    if (!is_memo(charge)) sum += line.amount;
  }
  return sum;
}

Lines Run::lines() const {
  Lines all;
  for (const Statement& each : statements) {
    for (const auto& [charge, line] : each.lines) all[{each.party(), charge}] = line;
  }
  return all;
}

std::vector<const Statement*> Run::statements_of(std::string_view account) const {
  std::vector<const Statement*> found;
  for (const Statement& each : statements) {
    if (each.account == account) found.push_back(&each);
  }
  return found;
}

}  // namespace tuos
