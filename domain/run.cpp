#include "domain/run.hpp"

namespace tuos {

std::optional<RunId> RunId::parse(std::string_view text) {
  const auto period = Period::parse(text.substr(0, 7));
  if (!period || text.size() < 9 || text.size() > 15 || text[7] != '-') return std::nullopt;
  const char letter = ascii_lower(text[8]);
  const std::string_view digits = text.substr(9);
  if (letter == 'f' && digits.empty()) return RunId{*period, RunKind::final};
  const bool numbered = !digits.empty() && digits[0] != '0' && digits.find_first_not_of("0123456789") == digits.npos;
  if (!numbered || (letter != 'p' && letter != 'a')) return std::nullopt;
  return RunId{*period, letter == 'p' ? RunKind::preliminary : RunKind::adjustment, std::stoi(std::string(digits))};
}

std::string RunId::suffix() const {
  if (kind == RunKind::final) return "F";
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
    for (const auto& [charge, line] : each.lines) all[{each.account, charge}] = line;
  }
  return all;
}

const Statement* Run::statement(std::string_view account) const {
  const auto found = std::find_if(statements.begin(), statements.end(),
                                  [&](const Statement& each) { return each.account == account; });
  return found == statements.end() ? nullptr : &*found;
}

}  // namespace tuos
