#include "billing/statements/opening.hpp"

#include <set>

#include "domain/errors.hpp"

namespace tuos {

void require_computed(const RunOrder& order) {
  if (!order.given) return;
  throw Refusal("{} is opening history: it was not computed here, and has no workings. {} shows it as it was given.",
                order.id.text(), advice(Op::statement_lines, {{"run", order.id.text()}}));
}

Lines unbilled_lines(const Lines& afresh, const std::vector<Run>& runs, const Billing& billing) {
  Lines change = difference(afresh, billing.billed_by(runs).lines);
  const Run* final = final_of(runs);
  if (final == nullptr || !final->order.given) return change;
  for (const auto& [key, line] : final->lines()) {
    if (line.mwh.zero()) add_line(change, key, {-value_in(change, key).mwh, {}});
  }
  const auto moves_money = [](const auto& entry) {
    return !is_memo(entry.first.charge) && !entry.second.amount.zero();
  };
  return std::ranges::any_of(change, moves_money) ? change : Lines{};
}

std::string caution_market(const Run& opening, const Rulebook& rules) {
  const RunId& id = opening.order.id;
  const bool all_apart = std::ranges::all_of(
      id.period.days(), [&](Date day) { return rules.is(Parameter::reserve_billing, ReserveBilling::separate, day); });
  for (const auto& [key, line] : opening.lines()) {
    const charge_trait::Measure measure = traits_of(key.charge).measure;
    const bool misplaced = id.market == Market::energy ? all_apart && measure == charge_trait::Measure::reserve
                                                       : measure == charge_trait::Measure::spot_mwh;
    if (misplaced && !line.amount.zero()) {
      return fmt::format("the opening lines of {} have the charge {}, which is billed in the other market", id.text(),
                         name_of(key.charge));
    }
  }
  return "";
}

std::vector<std::string> caution_opening(const Run& adjustment, const std::vector<Run>& earlier,
                                         const PeriodResult& settled) {
  if (earlier.empty() || !earlier.back().order.given) return {};
  std::set<Charge> given;
  std::set<std::string> untraded;
  for (const auto& [key, line] : earlier.back().lines()) {
    given.insert(key.charge);
    if (key.charge == Charge::energy) untraded.insert(key.account);
  }
  for (const auto& entry : settled.amounts()) untraded.erase(entry.first.account);
  std::set<std::string> unknown;
  for (const auto& [key, line] : adjustment.lines()) {
    if (!given.contains(key.charge) && !is_memo(key.charge) && key.charge != Charge::interest)
      unknown.insert(name_of(key.charge));
  }
  std::vector<std::string> cautions;
  if (!unknown.empty())
    cautions.push_back("the opening lines have no " + joined(unknown) + ", so this bills the whole of that");
  if (!untraded.empty()) {
    cautions.push_back(
        fmt::format("no inputs are loaded for {} of the opening lines, such as {}, so this takes back the whole bill",
                    counted(untraded.size(), "account"), *untraded.begin()));
  }
  if (const auto idle = std::ranges::count(settled.days, false, &DayResult::traded); idle > 0)
    cautions.push_back("nothing is loaded for " + counted(idle, "day") +
                       ", so this takes back whatever was billed for that");
  return cautions;
}

}  // namespace tuos
