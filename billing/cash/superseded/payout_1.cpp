#include "billing/cash/superseded/payout_1.hpp"

#include "domain/apportion.hpp"

namespace tuos::calculation_1 {
namespace {

using Shares = ByName<Money>;

/// Each creditor's part of what its region can be paid without taking from the other.
Shares regional_shares(const Pool& pool, const ByName<Money>& debtors, const RunBills& run) {
  std::array<Shares, 2> unpaid;
  std::array<Money, 2> due{};
  for (const auto& [member, creditor] : pool.creditors) {
    unpaid.at(creditor.in_mindanao ? 1 : 0)[member] = creditor.unpaid();
    due.at(creditor.in_mindanao ? 1 : 0) += creditor.unpaid();
  }
  if (unpaid[1].empty()) return {};
  for (const auto& [member, amount] : debtors) due.at(run.members().at(member).in_mindanao ? 1 : 0) -= amount;
  const Shares by_region{{"0", std::max(due[0], Money{})}, {"1", std::max(due[1], Money{})}};
  Shares shares;
  for (const auto& [region, amount] : share_out(std::min(pool.spare(), total_of(by_region)), by_region)) {
    shares.merge(share_out(amount, unpaid.at(region == "1" ? 1 : 0)));
  }
  return shares;
}

}  // namespace

std::vector<PlannedPayout> plan_payout(const Books& books, const RulesAt& rules_at, const RunId& run, Moment at) {
  const Ledger ledger(books, rules_at, {at, true});
  const Pool* pool = find_in(ledger.pools(), run);
  if (pool == nullptr) throw Refusal("{} is not a final or an adjustment issued by {}", run.text(), at.text());

  Shares first = regional_shares(*pool, ledger.debtors(run), books.run(run));
  Shares billed;
  Shares rest;
  for (const auto& [member, creditor] : pool->creditors) {
    billed[member] = creditor.owed;
    rest[member] = creditor.unpaid() - first[member];
  }
  const Money available = pool->spare() - total_of(first);
  const Money distributed = std::min(available, total_of(rest));
  Shares principal = share_out(distributed, rest);
  Shares interest = share_out(std::max(pool->interest, Money{}), billed);

  ByName<PlannedPayout> plans;
  for (const auto& [member, creditor] : pool->creditors) {
    if (creditor.unpaid().zero() && interest[member].zero()) continue;
    plans[member] = {{run, member, first[member] + principal[member], interest[member]}, creditor.unpaid()};
  }
  if (const Money repaid = std::min(available - distributed, pool->funds); repaid.positive()) {
    plans.try_emplace(operator_account, PlannedPayout{{run, operator_account}}).first->second.payout.funds = repaid;
  }
  std::vector<PlannedPayout> listed;
  for (const auto& entry : plans) listed.push_back(entry.second);
  return listed;
}

}  // namespace tuos::calculation_1
