#include "domain/office_records.hpp"

#include "domain/register.hpp"

namespace tuos {

std::string squeezed(std::string_view text) {
  std::string kept;
  for (const char each : text) {
    const char upper = ascii_upper(each);
    if ((upper >= 'A' && upper <= 'Z') || (upper >= '0' && upper <= '9')) kept += upper;
  }
  return kept;
}

DateRange calendar_days(Period month) {
  const auto first = [](Period of) { return of.last_day() - (of.last_day().day_of_month() - 1); };
  return {first(month), first(month.plus(1)) - 1};
}

const BankAccount* OfficeRecords::account(std::string_view number) const {
  for (const std::string_view written : {number, number.substr(number.find('/') + 1)}) {
    std::string key = squeezed(written);
    if (!bank_accounts.contains(key) && key.ends_with("PHP")) key.resize(key.size() - 3);
    if (const auto* found = find_in(bank_accounts, key)) return &found->value;
  }
  return nullptr;
}

ByName<BankAccount> OfficeRecords::in_use(BankUse use, Date day) const {
  ByName<BankAccount> found;
  ByName<std::pair<Date, Position>> ranks;
  for (const auto& [key, each] : bank_accounts) {
    if (each.value.use != use || !each.value.days.contains(day)) continue;
    const std::pair rank{each.value.days.from, each.event};
    const auto [best, is_first] = ranks.try_emplace(each.value.holder, rank);
    if (!is_first && rank < best->second) continue;
    best->second = rank;
    found[each.value.holder] = each.value;
  }
  return found;
}

std::optional<ByName<BankAccount>> OfficeRecords::payees(Date day) const {
  ByName<BankAccount> all = in_use(BankUse::main, day);
  if (all.erase(operator_account) == 0) return std::nullopt;
  all.merge(in_use(BankUse::fees, day));
  return all;
}

std::string OfficeRecords::code_of(std::string_view ledger_account) const {
  for (std::size_t end = ledger_account.size(); end != std::string_view::npos; end = ledger_account.rfind(':')) {
    ledger_account = ledger_account.substr(0, end);
    if (const auto* found = find_in(codes, ledger_account)) return found->value.code;
  }
  return "";
}

}  // namespace tuos
