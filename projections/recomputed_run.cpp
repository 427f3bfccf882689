#include "projections/recomputed_run.hpp"

#include "billing/statements/draw_up.hpp"
#include "billing/statements/opening.hpp"

namespace tuos {
namespace {

std::vector<std::string> compare(const Run& issued, const Run& computed) {
  std::vector<std::string> found;
  for (const auto& [key, line] : difference(issued.lines(), computed.lines())) {
    found.push_back(fmt::format("{}'s {} was issued with PHP {} and {} MWh more than the events give", key.account,
                                name_of(key.charge), line.amount.text(), line.mwh.text()));
  }
  if (issued.due != computed.due || issued.payout != computed.payout) {
    found.push_back(fmt::format("it was issued as due {} and paid out {}; the events give {} and {}", issued.due.text(),
                                issued.payout.text(), computed.due.text(), computed.payout.text()));
  }
  if (found.empty() && issued != computed)
    found.emplace_back("its names, numbers or terms are not those that the events give");
  return found;
}

/// What the order says must itself follow from the log.
void check_order(const RunOrder& order, const LogView& then, const std::vector<Run>& earlier) {
  if (then.next_run(order.id.period, order.id.kind, order.issued, earlier) != order.id)
    throw Refusal("it is out of sequence");
  const Dispute* dispute = find_in(then.disputes(), order.dispute);
  const auto grounds = dispute == nullptr ? std::nullopt : grounds_for_adjustment(*dispute, then.reference().rules);
  if (order.dispute.empty() == grounds.has_value() || order.bears_interest != (grounds && grounds->bears_interest)) {
    throw Refusal("its dispute does not give the grounds that it claims");
  }
}

}  // namespace

RecomputedRun::RecomputedRun(const LogView& now, const RunId& id, const std::function<void(const SettledDay&)>& inspect)
    : issued(now.run(now.run_header(id))), then(now.as_for(issued.order)) {
  require_computed(issued.order);
  const std::vector<Run> earlier = then.runs(id.period);
  settled = then.settle(id.period.days(), Quantities::metered, inspect);
  const Billing billing = then.billing(id.period);
  try {
    if (now.run_header(id).position != issued.order.position + 1)
      throw Refusal("it does not follow the position it names");
    check_order(issued.order, then, earlier);
    differences = compare(issued, draw_up(issued.order, settled, earlier, billing, &basis.closed));
  } catch (const Refusal& refusal) {
    differences.push_back(fmt::format("the events do not allow it: {}", refusal.what()));
    return;
  }
  basis.exact = settled.amounts();
  if (id.kind == RunKind::adjustment) basis.billed_before = billing.billed_by(earlier).lines;
  basis.in_interest_base = billing.formulas.in_interest_base;
  basis.interest_corrections = interest_corrections(earlier, basis.in_interest_base);
}

void RecomputedRun::require_same() const {
  if (differences.empty()) return;
  throw Discrepancy("{} does not come out as it was issued: {}. Run {} and {}.", issued.order.id.text(),
                    differences.front(), advice(Op::verify), advice(Op::replay));
}

}  // namespace tuos
