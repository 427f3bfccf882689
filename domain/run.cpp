#include "domain/run.hpp"

namespace tuos {

std::optional<RunId> RunId::parse(std::string_view text) {
  const auto period = Period::parse(text.substr(0, 7));
  if (!period || text.size() < 9 || text.size() > 15 || text[7] != '-') return std::nullopt;
  const char letter = ascii_lower(text[8]);
  const std::string_view digits = text.substr(9);
  if (letter == 'f' && digits.empty()) return RunId{*period, RunKind::final};
  const bool numbered = !digits.empty() && digits[0] != '0' && digits.find_first_not_of("0123456789") == digits.npos;
  if (letter == 'f' && numbered && digits != "1") return RunId{*period, RunKind::final, std::stoi(std::string(digits))};
  if (!numbered || (letter != 'p' && letter != 'a')) return std::nullopt;
  return RunId{*period, letter == 'p' ? RunKind::preliminary : RunKind::adjustment, std::stoi(std::string(digits))};
}

std::string RunId::suffix() const {
  if (kind == RunKind::final) return sequence == 1 ? "F" : "F" + std::to_string(sequence);
  return (kind == RunKind::preliminary ? "P" : "A") + std::to_string(sequence);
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
