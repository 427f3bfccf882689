#include "billing/statements/run_cautions.hpp"

#include <set>

namespace tuos {

std::vector<Message> run_cautions(const Run& run, const std::vector<Run>& earlier, const ByName<Dispute>& disputes,
                                  const Rulebook& rules) {
  const RunId& id = run.order.id;
  std::vector<Message> cautions;
  if (const Moment due = timetable(id.period, rules, id.market).payment.due;
      id.kind != RunKind::adjustment && run.order.issued >= due) {
    cautions.push_back(
        compose("the period's due time, {}, has passed, so {} falls due the working day after its issue; to bill a "
                "past month as it was, add {}",
                due.text(), id.kind == RunKind::final ? "it" : "its final", input("at")));
  }
  if (id.kind != RunKind::adjustment || run.order.bears_interest) return cautions;
  for (const auto& [name, dispute] : disputes) {
    const auto grounds = grounds_for_adjustment(dispute, rules);
    if (dispute.cycle() != id.cycle() || !grounds || !grounds->bears_interest ||
        pending_windows(dispute, earlier, rules).empty())
      continue;
    cautions.push_back(
        compose("dispute {0} is {1} and awaits its adjustment. This one bears no interest, and takes in all that "
                "has changed, so any interest on {0} would be lost (WESM Rules 3.14.9.1(b)); use {2}",
                name, name_of(dispute.latest().step), input("dispute", name)));
  }
  return cautions;
}

bool bills_reserve_again(const Billing& energy, const std::vector<Run>& energy_runs) {
  const auto is_apart = [&](Date day) { return energy.reference.rules.bills_reserve_apart({day, day}); };
  return std::ranges::all_of(energy.period.days(), is_apart) && final_of(energy_runs) != nullptr &&
         std::ranges::any_of(energy.billed_by(energy_runs).lines,
                             [](const auto& line) { return is_of_reserve(line.first.charge); });
}

std::vector<std::string> timing_warnings(const Run& run, const std::vector<Run>& earlier, const Rulebook& rules) {
  const RunId& id = run.order.id;
  std::vector<std::string> warnings = holiday_warnings(rules.calendar, {run.due.date(), run.payout});
  if (id.kind == RunKind::adjustment) return warnings;
  const Timetable dates = timetable(id.period, rules, id.market);
  const Date deadline = id.kind == RunKind::final ? dates.final : dates.preliminary;
  if (run.order.issued.date() > deadline)
    warnings.push_back(id.text() + " is late: its last day was " + deadline.text());
  if (id.kind == RunKind::final && earlier.empty()) warnings.emplace_back("no preliminary came before this final");
  return warnings;
}

std::vector<std::string> holiday_warnings(const Calendar& calendar, std::initializer_list<Date> days) {
  std::set<std::string> warnings;
  for (const Date day : days) {
    if (calendar.covers(day)) continue;
    warnings.insert(fmt::format(
        "no holidays are loaded for {}, so its working days may be wrong; import a Holidays file", day.year()));
  }
  return {warnings.begin(), warnings.end()};
}

}  // namespace tuos
