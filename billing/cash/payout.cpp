#include "billing/cash/payout.hpp"

#include <algorithm>

#include "billing/cash/act_rules.hpp"

namespace tuos {

std::vector<PlannedPayout> plan_payout(const Books& books, const RunId& run, Moment at) {
  require_billed(books, run, at);
  Ledger in_the_end = Ledger::as_known(books, at);
  const std::vector<PlannedPayout> last = in_the_end.prepare_payout(run);
  Money most;
  for (const PlannedPayout& each : last) most += each.payout.total();
  std::vector<PlannedPayout> plans =
      in_the_end.horizon() == at
          ? last
          : Ledger(books, {.time = at, .with_payouts_of = run.cycle()}).prepare_payout(run, most);
  const Pool& pool = in_the_end.pools().at(run.cycle());
  for (PlannedPayout& plan : plans) {
    Payout& payout = plan.payout;
    payout.principal = std::min(payout.principal, value_in(pool.creditors, payout.member).unpaid());
    payout.funds = std::min(payout.funds, pool.funds);
    payout.applied = std::min(payout.applied, payout.principal + payout.interest);
    plan.held = plan.held || books.cash.hold_on(payout.member, never) != nullptr;
    if (plan.held) payout = {.run = run, .member = payout.member};
  }
  return plans;
}

std::map<Cycle, Money> overdrawn_pools(const Ledger& ledger) {
  std::map<Cycle, Money> all;
  for (const auto& [cycle, pool] : ledger.pools()) {
    if (pool.holds().negative()) all[cycle] = -pool.holds();
  }
  return all;
}

}  // namespace tuos
