// Work on disputes, claims and declarations.

#include "billing/statements/bill.hpp"
#include "billing/statements/timetable.hpp"
#include "projections/declarations.hpp"
#include "projections/disputant.hpp"
#include "projections/outbox.hpp"
#include "settlement/claim_dates.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

void add_dispute(const WorkScope& scope, const std::string& id, const Dispute& dispute, Work& work) {
  const Rulebook& rules = scope.now.reference().rules;
  const std::vector<Run> runs = headers_of(scope.now, dispute.cycle());
  const std::vector<Window> windows = pending_windows(dispute, runs, rules);
  const Moment first_due = windows.empty() ? never : end_of(windows.front().last_day);
  const DisputeStep& notice = dispute.notice();
  const Step latest = dispute.latest().step;
  const auto add = [&](Moment due, const Message& what, const Message& step) {
    work.push_back(
        {.kind = WorkKind::dispute, .subject = id, .due = due, .what = what, .step = step, .cycle = dispute.cycle()});
  };
  const Input named("dispute", id);
  if (!scope.is_operators()) {
    if ((latest == Step::upheld || latest == Step::rejected) && scope.at <= first_due)
      add(first_due, "your notice of error was " + name_of(latest) + "; you may still dispute that decision",
          advice(Op::dispute_lodge, {named, {"reason"}}));
    return;
  }
  if (latest == Step::noticed) {
    add(first_due, fmt::format("uphold or reject the notice of error from {}: {}", notice.account, notice.reason),
        advice(Op::dispute_decide, {named, {"reason"}}));
  } else if (latest == Step::lodged) {
    add(first_due, fmt::format("{} disputes the decision; record the resolution when it comes", notice.account),
        advice(Op::dispute_resolve, {named, {"reason"}}));
  } else if (const auto window = awaited_adjustment(dispute, runs, rules);
             window && scope.today() <= window->last_day) {
    add(end_of(window->last_day),
        fmt::format("it is {}; load any corrected data in time for {} (WESM Rules {})", name_of(latest), window->step,
                    window->clause),
        advice(Op::import, {{"path"}, {"reason"}}));
  }
}

void add_claim(const WorkScope& scope, const std::string& id, const Claim& claim, Work& work) {
  const Reference& reference = scope.now.reference();
  const ClaimTerms& terms = claim.terms();
  const Date day = terms.intervals.first.day;
  const auto node = reference.parties.node(terms.node, day);
  if (!scope.concerns(node ? reference.parties.holder(node->account, day).member : "")) return;
  const auto add = [&](Moment due, const std::string& what, Op step, std::vector<Input> more = {}) {
    more.insert(more.begin(), {"claim", id});
    work.push_back({WorkKind::claim, id, claim.steps.front().amount, due, fmt::format("{}: {}", terms.node, what),
                    advice(step, more), Cycle{Period::containing(day)}});
  };
  const ClaimStage stage = claim.latest().stage;
  if (stage == ClaimStage::filed)
    add(never,
        scope.is_operators() ? "record when its documents are complete" : "give the operator the claim's documents",
        Op::claim_complete);
  if (!scope.is_operators()) return;
  if (stage == ClaimStage::reopened)
    add(never, "reopened; approve or reject it again", Op::claim_approve, {{"reason"}});
  if (const auto last_day = last_decision_day(claim, reference.rules);
      stage == ClaimStage::complete && scope.today() <= last_day)
    add(end_of(last_day.value()), "approve or reject it, or it is deemed approved (APDM 4.2.3.4)", Op::claim_approve,
        {{"reason"}});
}

/// The operator hears only of those that will not count without a reply.
void add_declarations(const WorkScope& scope, Work& work) {
  const Reference& reference = scope.now.reference();
  for (const Submission& each : awaiting_reply(scope.now, scope.today())) {
    const auto& [seller, buyer] = each.parties;
    const bool awaited = each.agreement == Agreement::awaiting_confirmation;
    if (!scope.concerns(reference.parties.holder(buyer, each.day).member) || (!awaited && scope.is_operators()))
      continue;
    work.push_back(
        {.kind = WorkKind::declaration,
         .subject = fmt::format("{} to {} for {}", seller, buyer, each.day.text()),
         .due = end_of(last_reply_day(each.day, reference.rules)),
         .what = awaited ? "it counts only if the buyer confirms it" : "confirm or nullify it; silence is agreement",
         .step = advice(Op::declaration_confirm, {{"seller", seller}, {"buyer", buyer}, {"day", each.day.text()}}),
         .cycle = Cycle{Period::containing(each.day)}});
  }
}

/// Rules 3.14.4.3, 3.14.4.4.
void add_preliminaries(const WorkScope& scope, Work& work) {
  std::map<Cycle, const RunHeader*> latest;
  for (const RunHeader& header : scope.now.run_headers()) latest[header.run.order.id.cycle()] = &header;
  for (const auto& [cycle, header] : latest) {
    const RunId& run = header->run.order.id;
    if (run.kind != RunKind::preliminary) continue;
    const Date last_day = timetable(cycle.period, scope.now.reference().rules, cycle.market).corrections;
    const RunBills bills = scope.now.bills(*header);
    if (scope.today() > last_day || !bills.members().contains(scope.member)) continue;
    work.push_back({.kind = WorkKind::statement,
                    .subject = run.text(),
                    .due = end_of(last_day),
                    .what = "check your preliminary; a later correction waits for an adjustment",
                    .step = advice(Op::statement_lines, {{"run", run.text()}, {"member", scope.member}}),
                    .cycle = cycle});
  }
}

}  // namespace

std::vector<Run> headers_of(const LogView& now, Cycle cycle) {
  std::vector<Run> runs;
  for (const RunHeader& header : now.run_headers()) {
    if (header.run.order.id.cycle() == cycle) runs.push_back(header.run);
  }
  return runs;
}

std::optional<Window> awaited_adjustment(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules) {
  const auto grounds = grounds_for_adjustment(dispute, rules);
  if (!grounds || std::ranges::count(pending_windows(dispute, runs, rules), grounds->window.step, &Window::step) == 0)
    return std::nullopt;
  // With no interest at stake, any adjustment since the notice will have done.
  const auto is_since_notice = [&](const Run& run) {
    return run.order.id.kind == RunKind::adjustment && run.order.issued >= dispute.notice().at;
  };
  if (!grounds->bears_interest && std::ranges::any_of(runs, is_since_notice)) return std::nullopt;
  return grounds->window;
}

void add_case_work(const WorkScope& scope, Work& work) {
  for (const auto& [id, dispute] : scope.now.disputes()) {
    if (scope.is_operators() || disputant_of(scope.now, dispute.notice()) == scope.member)
      add_dispute(scope, id, as_delivered(scope.now, dispute), work);
  }
  for (const auto& [id, claim] : scope.now.reference().orders.claims) add_claim(scope, id, claim, work);
  add_declarations(scope, work);
  if (!scope.is_operators()) add_preliminaries(scope, work);
}

}  // namespace tuos
