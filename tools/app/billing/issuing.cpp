#include "tools/app/billing/issuing.hpp"

#include <set>

#include "billing/statements/draw_up.hpp"
#include "billing/statements/opening.hpp"
#include "billing/statements/timetable.hpp"
#include "events/bytes.hpp"
#include "projections/changes.hpp"
#include "tools/app/billing/checking.hpp"
#include "tools/app/billing/previews.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

Grounds grounds_of(const IssueRequest& request, const LogView& now, const Run& last, Date today) {
  const Rulebook& rules = now.reference().rules;
  if (request.dispute.empty()) {
    if (request.learned > today) throw Refusal("--learned {} is after the day of issue", request.learned->text());
    const Date first_change = learned_on(changes_since(now, request.period, last.order.position), today);
    return grounds_for_revision(request.learned.value_or(first_change), rules);
  }
  const Dispute& dispute = find_dispute(now, request.dispute);
  if (dispute.cycle() != Cycle{request.period, request.market}) {
    throw Refusal("dispute {} is about {}, not {}", request.dispute, dispute.cycle().text(),
                  Cycle{request.period, request.market}.text());
  }
  const auto grounds = grounds_for_adjustment(dispute, rules);
  if (!grounds) {
    throw Refusal("dispute {} is {}. An adjustment follows one that is upheld, resolved or ordered by a court.",
                  request.dispute, name_of(dispute.latest().step));
  }
  if (today < grounds->arose) {
    throw Refusal("dispute {} was {} on {}, after the day of issue; check --at", request.dispute,
                  name_of(dispute.latest().step), grounds->arose.text());
  }
  return *grounds;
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

std::vector<std::string> run_cautions(const Run& run, const std::vector<Run>& earlier, const LogView& now) {
  const RunId& id = run.order.id;
  const Rulebook& rules = now.reference().rules;
  std::vector<std::string> cautions;
  if (const Moment due = timetable(id.period, rules, id.market).payment.due;
      id.kind != RunKind::adjustment && run.order.issued >= due) {
    cautions.push_back(
        fmt::format("the period's due time, {}, has passed, so {} falls due the working day after its issue; to bill a "
                    "past month as it was, add --at",
                    due.text(), id.kind == RunKind::final ? "it" : "its final"));
  }
  if (id.market == Market::reserve && id.kind == RunKind::final) {
    const LogView energy = now.in(Market::energy);
    const Lines billed = energy.billing(id.period).billed_by(energy.runs(id.period)).lines;
    const bool whole_period =
        std::ranges::all_of(id.period.days(), [&](Date day) { return rules.bills_reserve_apart({day, day}); });
    if (whole_period && final_of(energy.runs(id.period)) != nullptr &&
        std::ranges::any_of(billed, [](const auto& line) { return is_of_reserve(line.first.charge); }))
      cautions.emplace_back(
          "the energy statements have billed this reserve already; adjust those too, or it is billed twice");
  }
  if (id.kind != RunKind::adjustment || run.order.bears_interest) return cautions;
  for (const auto& [name, dispute] : now.disputes()) {
    const auto grounds = grounds_for_adjustment(dispute, rules);
    if (dispute.cycle() != id.cycle() || !grounds || !grounds->bears_interest ||
        pending_windows(dispute, earlier, rules).empty())
      continue;
    cautions.push_back(
        fmt::format("dispute {0} is {1} and awaits its adjustment. This one bears no interest, and takes in all that "
                    "has changed, so any interest on {0} would be lost (WESM Rules 3.14.9.1(b)); use --dispute {0}",
                    name, name_of(dispute.latest().step)));
  }
  return cautions;
}

Report nothing_issued(const std::string& why) {
  Report report;
  report.data = run_table({});
  report.announce(why);
  return report;
}

Report run_report(const Run& run, bool dry_run) {
  const RunOrder& order = run.order;
  const std::string name = order.id.text();
  Report report;
  report.data = run_table({run});
  report.say(fmt::format("{} {}: {}, with {} payable by members.", dry_run ? "This would issue" : "Issued", name,
                         counted(run.statements.size(), "statement"), pesos(payable_on(run))));
  report.say(fmt::format("{} due {}, and members are paid on {}.",
                         order.id.kind == RunKind::preliminary ? "Payment on the final will be" : "Payment is",
                         run.due.text(), run.payout.text()));
  if (!dry_run) {
    report.say(fmt::format("It rests on the log up to position {}, with root {}.", order.position, order.root));
    report.say(fmt::format("Next: `tuos statement lines {0}` or `tuos statement export {0} --out DIR`.", name));
    return report;
  }
  std::map<Charge, std::array<Money, 2>> totals;
  for (const auto& [key, line] : run.lines()) {
    if (!is_memo(key.charge)) totals[key.charge].at(line.amount.negative() ? 0 : 1) += line.amount;
  }
  Table table{{"charge"}, {"members_pay", Cells::decimal}, {"members_are_paid", Cells::decimal}};
  for (const auto& [charge, sums] : totals) table.add({name_of(charge), (-sums[0]).text(), sums[1].text()});
  report.show(std::move(table));
  return report;
}

}  // namespace

Date learned_on(const std::vector<Event>& changes, Date otherwise) {
  return changes.empty() ? otherwise : std::min(changes.front().business_time.date(), otherwise);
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

Report issue_run(const Session& session, const IssueRequest& request) {
  const bool from_dispute = !request.dispute.empty();
  const std::string reason = request.reason.empty() && from_dispute ? "Dispute " + request.dispute : request.reason;
  std::optional<UnitOfWork> work;
  if (!request.dry_run) work.emplace(session, reason, UnitOfWork::Basis::events_alone);
  const LogView now = (work ? work->before : session.view()).in(request.market);
  const Moment at = session.settings.at;
  const std::vector<Run> earlier = now.runs(request.period);
  RunOrder order{.id = now.next_run(request.period, request.kind, at, earlier),
                 .position = now.position(),
                 .root = to_hex(work ? work->base().root : session.log().head(now.position()).root),
                 .calculation = current_calculation,
                 .issued = at,
                 .dispute = request.dispute,
                 .reason = reason};
  std::optional<Grounds> grounds;
  if (request.kind == RunKind::adjustment) grounds = grounds_of(request, now, earlier.back(), at.date());
  order.bears_interest = grounds && grounds->bears_interest;

  const ReviewedPeriod reviewed(now, request.period, request.period.days(), earlier);
  const PeriodResult& settled = reviewed.settled;
  Run run = draw_up(order, settled, earlier, now.billing(request.period));
  if (run.statements.empty()) {
    if (grounds) return nothing_issued("Nothing to adjust: " + request.period.text() + " is billed as it now settles.");
    require_market(now, request.period);
    throw Refusal("there is nothing to bill in {}; import its nodes, prices and readings", request.period.text());
  }
  if (request.kind == RunKind::preliminary && !earlier.empty() && earlier.back().lines() == run.lines() &&
      changes_since(now, request.period, earlier.back().order.position).empty()) {
    return nothing_issued("Nothing has changed since " + earlier.back().order.id.text() + ", which stands.");
  }
  if (grounds) run.order.override_reason = enforce(grounds->window, at, request.override_reason);
  std::vector<std::string> cautions = run_cautions(run, earlier, now);
  std::ranges::copy(settled.whole_market_cautions(), std::back_inserter(cautions));
  std::ranges::copy(caution_opening(run, earlier, settled), std::back_inserter(cautions));
  std::ranges::copy(finding_cautions(now, request.period, reviewed.findings), std::back_inserter(cautions));
  Report report = run_report(run, request.dry_run);
  if (work) {
    for (Event& event : to_events(run)) work->append(event);
    work->caution(cautions);
    work->commit();
  } else {
    for (const Message& each : dating_cautions(at)) cautions.push_back(each.text());
    for (const std::string& each : cautions) report.announce("Caution: " + each + ".");
    report.announce(fmt::format("Dry run, with {}: nothing was recorded.", counted(cautions.size(), "caution")));
  }
  report.warn(settled.cautions());
  report.warn(timing_warnings(run, earlier, now.reference().rules));
  return report;
}

}  // namespace tuos
