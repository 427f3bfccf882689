#include "billing/cash/arrears.hpp"

#include "billing/tax/controlled_rounding.hpp"
#include "domain/apportion.hpp"

namespace tuos {

std::array<Money, 4> components_left(const MemberBill& bill, Money principal, Money later) {
  std::array<Money, 4> left{};
  // A component in the member's favour reduces the energy, the bulk of the bill.
  std::array<Money, 4> owed{};
  Money rest = std::max(-bill.net(), Money{});
  for (const Component component : {Component::interest, Component::fees, Component::vat}) {
    const auto index = static_cast<std::size_t>(component);
    owed.at(index) = std::clamp(-bill.components.at(index), Money{}, rest);
    rest -= owed.at(index);
  }
  owed[static_cast<std::size_t>(Component::energy)] = rest;
  for (std::size_t i = owed.size(); i-- > 0;) {
    const Money taken = std::min(later, owed.at(i));
    later -= taken;
    left.at(i) = std::min(principal, owed.at(i) - taken);
    principal -= left.at(i);
  }
  // An opening debt can be more than the bill that it is given with.
  left[static_cast<std::size_t>(Component::energy)] += principal;
  return left;
}

std::vector<Arrear> arrears_by_creditor(const Ledger& ledger, const std::string& member) {
  std::vector<Arrear> arrears;
  for (const auto& [cycle, pool] : ledger.pools()) {
    if (pool.unpaid().zero()) continue;
    std::vector<std::pair<std::string, RunId>> rows;
    std::vector<Money> unpaid;
    for (const auto& [name, creditor] : pool.creditors) {
      for (const Credit& credit : creditor.credits) {
        rows.emplace_back(name, credit.run);
        unpaid.push_back(credit.unpaid);
      }
    }
    const Money held = std::clamp(pool.cash, Money{}, pool.unpaid());
    ByName<Money> sources = share_out(pool.unpaid() - held, ledger.debtors(cycle));
    sources["(collected, awaiting payout)"] = held;
    std::vector<Money> amounts;
    for (const auto& source : sources) amounts.push_back(source.second);
    const RoundedTable cells(unpaid, amounts);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const auto& [name, run] = rows[row];
      if (!member.empty() && name != member) continue;
      std::size_t column = 0;
      for (const auto& source : sources) {
        if (const Money amount = cells.at(row, column++); amount.positive())
          arrears.push_back({name, run, source.first, amount});
      }
    }
  }
  return arrears;
}

}  // namespace tuos
