#include "billing/statements/dispute.hpp"

#include "billing/statements/bill.hpp"
#include "billing/statements/timetable.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

Window months_from(Date day, Parameter months, const Rulebook& rules, std::string step, std::string clause) {
  return {std::move(step), last_day_within_months(day, rules.whole(months, day)), std::move(clause)};
}

bool is_decision(Step step) { return step == Step::upheld || step == Step::rejected; }
bool is_ending(Step step) { return step == Step::resolved || step == Step::court_ordered; }

Window lodging_window(const Dispute& dispute, const Rulebook& rules) {
  return months_from(dispute.latest().received.value_or(dispute.latest().at.date()), Parameter::dispute_months, rules,
                     "disputing the decision", "3.14.5.4");
}

/// It applies until the final is issued. From then on the dispute goes on against the final.
std::optional<Window> preliminary_window(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules) {
  if (final_of(runs) != nullptr) return std::nullopt;
  return Window{"resolving a dispute of the preliminary", timetable(dispute.period(), rules).preliminary_disputes,
                "3.14.8.1"};
}

/// The members whom a run bills for the notice's account, as far as the notice can be theirs.
std::vector<std::string> members_billed(const Run& run, const DisputeStep& notice) {
  std::vector<std::string> members;
  for (const Statement* each : run.statements_of(notice.account)) {
    if (notice.member.empty() || each->member == notice.member) members.push_back(each->member);
  }
  return members;
}

/// Of several members, the one that held the account last in the period.
std::string last_holder(const std::vector<std::string>& members, const DisputeStep& notice, const Register& parties) {
  const Period period = notice.run.period;
  for (Date day = period.last_day(); day >= period.first_day(); day = day - 1) {
    const auto account = parties.account(notice.account, day);
    if (account && std::ranges::count(members, account->member) > 0) return account->member;
  }
  return members.back();
}

}  // namespace

bool may_follow(Step latest, Step next) {
  if (latest == Step::withdrawn || latest == Step::court_ordered) return false;
  if (latest == Step::resolved) return next == Step::court_ordered;
  if (is_decision(next)) return latest == Step::noticed;
  if (next == Step::lodged) return is_decision(latest);
  return next != Step::noticed;
}

Window notice_window(const Run& run, const Rulebook& rules, std::optional<Date> received) {
  return months_from(received.value_or(run.order.issued.date()), Parameter::notice_months, rules,
                     "a notice of error in " + run.order.id.text(), "3.14.5.3");
}

DisputeStep open_dispute(DisputeStep notice, const std::vector<Run>& runs, const Reference& reference,
                         const DayReceived& day_received, std::vector<Message>& cautions) {
  const bool named = notice.run.kind == RunKind::adjustment;
  const auto rank = [&](const Run& run) {
    const RunId& id = run.order.id;
    if (run.order.issued.date() > notice.at.date() || members_billed(run, notice).empty()) return 0;
    if (named) return id == notice.run ? 1 : 0;
    return id.kind == RunKind::final ? 3 : id.kind == RunKind::adjustment ? 2 : 1;
  };
  const auto received =
      std::max_element(runs.rbegin(), runs.rend(), [&](const Run& a, const Run& b) { return rank(a) < rank(b); });
  if (received == runs.rend() || rank(*received) == 0) {
    throw Refusal("{}{} had no statement for {} to dispute at {}; {} lists what was issued", notice.account,
                  notice.member.empty() ? "" : " of member " + printable(notice.member),
                  named ? notice.run.text() : notice.run.period.text(), notice.at.text(), advice(Op::runs));
  }
  notice.run = received->order.id;
  const std::vector<std::string> members = members_billed(*received, notice);
  notice.member = last_holder(members, notice, reference.parties);
  if (members.size() > 1) {
    cautions.push_back(
        compose("{} bills {} to {}. This notice is taken to be from {}, who alone will see it; {} says whose it is",
                notice.run.text(), notice.account, joined(members, " and "), notice.member, input("member")));
  }
  const bool binding = notice.run.kind != RunKind::preliminary;
  notice.override_reason =
      binding ? enforce(notice_window(*received, reference.rules, day_received(notice.run, notice.member)), notice.at,
                        notice.override_reason)
              : "";
  return notice;
}

DisputeStep continue_dispute(DisputeStep step, const Dispute& dispute, const std::vector<Run>& runs,
                             const Rulebook& rules) {
  const DisputeStep& latest = dispute.latest();
  if (!may_follow(latest.step, step.step)) {
    throw Refusal("dispute {} is {} and cannot now be {}; {} gives its steps", step.dispute, name_of(latest.step),
                  name_of(step.step), advice(Op::dispute_show, {{"dispute", step.dispute}}));
  }
  if (step.at.date() < latest.at.date()) {
    throw Refusal("dispute {} was {} on {}; its next step cannot be dated {}", step.dispute, name_of(latest.step),
                  latest.at.date().text(), step.at.text());
  }
  std::optional<Window> window;
  if (step.step == Step::resolved) window = preliminary_window(dispute, runs, rules);
  // A decision stands once the time to dispute it has passed, so a late resolution cannot reopen it either.
  if (!window && is_decision(latest.step) && (step.step == Step::lodged || step.step == Step::resolved)) {
    window = lodging_window(dispute, rules);
  }
  step.run = latest.run;
  step.account = latest.account;
  step.member = latest.member;
  step.override_reason = window ? enforce(*window, step.at, step.override_reason) : "";
  return step;
}

std::vector<Window> pending_windows(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules) {
  const DisputeStep& latest = dispute.latest();
  if (latest.step == Step::withdrawn) return {};
  if (const auto window = preliminary_window(dispute, runs, rules)) {
    return is_ending(latest.step) ? std::vector<Window>{} : std::vector{*window};
  }
  std::vector<Window> windows;
  if (is_decision(latest.step)) windows.push_back(lodging_window(dispute, rules));
  if (latest.step == Step::noticed) windows.push_back(grounds_for_revision(latest.at.date(), rules).window);
  const bool billed = std::any_of(runs.begin(), runs.end(), [&](const Run& run) {
    const bool follows = run.order.dispute == latest.dispute || run.order.id.kind == RunKind::final;
    return follows && run.order.issued.date() >= latest.at.date() &&
           (run.order.id.kind != RunKind::final || latest.run.kind == RunKind::preliminary);
  });
  if (const auto grounds = grounds_for_adjustment(dispute, rules); grounds && !billed)
    windows.push_back(grounds->window);
  return windows;
}

std::optional<Grounds> grounds_for_adjustment(const Dispute& dispute, const Rulebook& rules) {
  const DisputeStep& latest = dispute.latest();
  const Date day = latest.at.date();
  if (is_ending(latest.step)) {
    return Grounds{day, months_from(day, Parameter::adjustment_months, rules, "issuing the adjustment", "3.14.9.1"),
                   true};
  }
  if (latest.step != Step::upheld) return std::nullopt;
  return Grounds{day, grounds_for_revision(dispute.notice().at.date(), rules).window};
}

Grounds grounds_for_revision(Date learned, const Rulebook& rules) {
  return {learned, months_from(learned, Parameter::revision_months, rules, "revising the final", "3.14.9.2")};
}

}  // namespace tuos
