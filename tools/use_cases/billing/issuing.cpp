#include "tools/use_cases/billing/issuing.hpp"

#include <set>

#include "billing/statements/draw_up.hpp"
#include "billing/statements/timetable.hpp"
#include "events/bytes.hpp"
#include "projections/changes.hpp"
#include "tools/use_cases/billing/runs.hpp"
#include "tools/use_cases/disputes/disputes.hpp"

namespace tuos {
namespace {

Grounds grounds_of(const IssueRequest& request, const Snapshot& now, const Run& last, Date today) {
  const Rulebook& rules = now.reference().rules;
  if (request.dispute.empty()) {
    if (request.learned > today) throw Refusal("--learned {} is after the day of issue", request.learned->text());
    const Date first_change = learned_on(changes_since(now, request.period, last.order.position), today);
    return grounds_for_revision(request.learned.value_or(first_change), rules);
  }
  const Dispute& dispute = find_dispute(now, request.dispute);
  if (dispute.period() != request.period) {
    throw Refusal("dispute {} is about {}, not {}", request.dispute, dispute.period().text(), request.period.text());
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
  const Timetable dates = timetable(id.period, rules);
  const Date deadline = id.kind == RunKind::final ? dates.final : dates.preliminary;
  if (run.order.issued.date() > deadline)
    warnings.push_back(id.text() + " is late: its last day was " + deadline.text());
  if (run.order.issued >= dates.payment.due) {
    warnings.push_back(
        fmt::format("the period's due time, {}, has passed, so {} falls due the working day after its issue; to bill a "
                    "past month as it was, add --at",
                    dates.payment.due.text(), id.kind == RunKind::final ? "it" : "its final"));
  }
  if (id.kind == RunKind::final && earlier.empty()) warnings.emplace_back("no preliminary came before this final");
  return warnings;
}

Report nothing_issued(const std::string& why) {
  Report report;
  report.data = run_table({});
  report.announce(why);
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
  Writing writing(session, reason);
  const Snapshot& now = writing.before;
  const Moment at = session.settings.at;
  const std::vector<Run> earlier = now.runs(request.period);
  RunOrder order{.id = now.next_run(request.period, request.kind, at, earlier),
                 .position = now.position(),
                 .root = to_hex(writing.transaction.base().root),
                 .calculation = current_calculation,
                 .issued = at,
                 .dispute = request.dispute,
                 .reason = reason};
  std::optional<Grounds> grounds;
  if (request.kind == RunKind::adjustment) grounds = grounds_of(request, now, earlier.back(), at.date());
  order.bears_interest = grounds && grounds->bears_interest;

  const PeriodResult settled = now.settle(request.period.days());
  Run run = draw_up(order, settled, earlier, now.billing(request.period));
  if (run.statements.empty()) {
    if (grounds) return nothing_issued("Nothing to adjust: " + request.period.text() + " is billed as it now settles.");
    throw Refusal("there is nothing to bill in {}; import its nodes, prices and readings", request.period.text());
  }
  if (request.kind == RunKind::preliminary && !earlier.empty() && earlier.back().lines() == run.lines() &&
      changes_since(now, request.period, earlier.back().order.position).empty()) {
    return nothing_issued("Nothing has changed since " + earlier.back().order.id.text() + ", which stands.");
  }
  if (grounds) run.order.override_reason = enforce(grounds->window, at, request.override_reason);
  for (Event& event : to_events(run)) writing.transaction.append(std::move(event));
  writing.transaction.commit();

  Report report;
  report.data = run_table({run});
  const std::string name = order.id.text();
  report.say(fmt::format("Issued {}: {}, with {} payable by members.", name,
                         counted(run.statements.size(), "statement"), pesos(payable_on(run))));
  report.say(fmt::format("{} due {}, and members are paid on {}.",
                         request.kind == RunKind::preliminary ? "Payment on the final will be" : "Payment is",
                         run.due.text(), run.payout.text()));
  report.say(fmt::format("It rests on the log up to position {}, with root {}.", order.position, order.root));
  report.say(fmt::format("Next: `tuos statement lines {0}` or `tuos statement export {0} --out DIR`.", name));
  report.warn(settled.cautions());
  report.warn(timing_warnings(run, earlier, now.reference().rules));
  return report;
}

}  // namespace tuos
