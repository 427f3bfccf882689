#include "tools/app/billing/issuing.hpp"

#include "billing/statements/adjustment_grounds.hpp"
#include "billing/statements/draw_up.hpp"
#include "billing/statements/opening.hpp"
#include "billing/statements/run_cautions.hpp"
#include "events/bytes.hpp"
#include "projections/changes.hpp"
#include "projections/holdings.hpp"
#include "tools/app/billing/checking.hpp"
#include "tools/app/billing/previews.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

Grounds grounds_of(const IssueRequest& request, const LogView& now, const Run& last, Date today) {
  const Rulebook& rules = now.reference().rules;
  if (!request.dispute.empty())
    return grounds_from_dispute(find_dispute(now, request.dispute), {request.period, request.market}, today, rules);
  const Date first_change = learned_on(changes_since(now, request.period, last.order.position), today);
  return grounds_from_error(request.learned.value_or(first_change), today, rules);
}

Report nothing_issued(const std::string& why) {
  Report report;
  report.data = run_table({});
  report.announce(why);
  return report;
}

std::string payment_sentence(const Run& run) {
  return fmt::format("{} due {}, and members are paid on {}.",
                     run.order.id.kind == RunKind::preliminary ? "Payment on the final will be" : "Payment is",
                     run.due.text(), run.payout.text());
}

std::string totals_sentence(const char* opening, const Run& run) {
  return fmt::format("{} {}: {}, with {} payable by members.", opening, run.order.id.text(),
                     counted(run.statements.size(), "statement"), pesos(payable_on(run)));
}

Report run_report(const Run& run) {
  const std::string name = run.order.id.text();
  Report report;
  report.data = run_table({run});
  report.say(totals_sentence("Issued", run));
  report.say(payment_sentence(run));
  report.say(fmt::format("It rests on the log up to position {}, with root {}.", run.order.position, run.order.root));
  report.say(compose("Next: {} or {}.", advice(Op::statement_lines, {{"run", name}}),
                     advice(Op::statement_export, {{"run", name}, {"out"}})));
  return report;
}

std::vector<std::string> run_notes(const Run& run, const LogView& now) {
  std::vector notes{totals_sentence("This would issue", run), payment_sentence(run)};
  if (const Dispute* dispute = find_in(now.disputes(), run.order.dispute)) {
    const DisputeStep& latest = dispute->latest();
    notes.push_back(fmt::format("It follows dispute {} of {} ({}), which was {} on {} ({}).", latest.dispute,
                                latest.account, dispute->notice().reason, name_of(latest.step), latest.at.date().text(),
                                latest.reason));
  }
  if (run.order.id.kind == RunKind::adjustment)
    notes.emplace_back(run.order.bears_interest ? "It bears interest." : "It bears no interest.");
  if (!run.order.override_reason.empty())
    notes.push_back("It is issued after its window: " + run.order.override_reason);
  return notes;
}

Report run_preview(const Run& run, const std::vector<std::string>& notes) {
  Report report;
  report.data = run_table({run});
  for (const std::string& each : notes) report.say(each);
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

Report issue_run(const Session& session, const IssueRequest& request) {
  const bool from_dispute = !request.dispute.empty();
  const std::string reason = request.reason.empty() && from_dispute ? "Dispute " + request.dispute : request.reason;
  UnitOfWork work(session, reason, UnitOfWork::Basis::events_alone);
  const LogView now = work.before.in(request.market);
  const Moment at = session.settings.at;
  const std::vector<Run> earlier = now.runs(request.period);
  RunOrder order{.id = now.next_run(request.period, request.kind, at, earlier),
                 .position = now.position(),
                 .root = to_hex(work.base().root),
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
    const std::vector<Message> unheld = finding_cautions(now, request.period, unheld_releases(now, request.period));
    if (grounds) {
      Report report = nothing_issued("Nothing to adjust: " + request.period.text() + " is billed as it now settles.");
      report.warn(unheld);
      return report;
    }
    if (!unheld.empty())
      throw Refusal("there is nothing to bill in {}. The {}.", request.period.text(), unheld.front());
    require_market(now, request.period);
    throw Refusal("there is nothing to bill in {}; import its nodes, prices and readings", request.period.text());
  }
  if (request.kind == RunKind::preliminary && !earlier.empty() && earlier.back().lines() == run.lines() &&
      changes_since(now, request.period, earlier.back().order.position).empty()) {
    return nothing_issued("Nothing has changed since " + earlier.back().order.id.text() + ", which stands.");
  }
  if (grounds) run.order.override_reason = enforce(grounds->window, at, request.override_reason);
  std::vector<Message> cautions = run_cautions(run, earlier, now.disputes(), now.reference().rules);
  if (const LogView energy = now.in(Market::energy);
      request.market == Market::reserve && request.kind == RunKind::final &&
      bills_reserve_again(energy.billing(request.period), energy.runs(request.period)))
    cautions.emplace_back(
        "the energy statements have billed this reserve already; adjust those too, or it is billed twice");
  std::ranges::copy(settled.whole_market_cautions(), std::back_inserter(cautions));
  std::ranges::copy(caution_opening(run, earlier, settled), std::back_inserter(cautions));
  std::ranges::copy(finding_cautions(now, request.period, reviewed.findings), std::back_inserter(cautions));
  Report report = run_report(run);
  report.warn(settled.cautions());
  report.warn(timing_warnings(run, earlier, now.reference().rules));
  if (work.is_shown()) {
    work.notes = run_notes(run, now);
    work.preview = run_preview(run, work.notes);
    work.preview.warn(report.warnings);
  }
  for (Event& event : to_events(run)) work.append(event);
  work.caution(cautions);
  work.reprint = advice(Op::runs) + " lists it";
  work.commit();
  return report;
}

}  // namespace tuos
