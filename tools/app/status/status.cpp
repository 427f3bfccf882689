#include "tools/app/status/status.hpp"

#include <set>

#include "billing/prudential/initial_assessment.hpp"
#include "domain/platform/threads.hpp"
#include "projections/proposals.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/status/status_item.hpp"

namespace tuos {
namespace {

/// Those with trading, a run, or a release that has fallen due.
std::set<Period> known_periods(const LogView& now, const UnchangedPeriods& unchanged, Date today) {
  std::set<Period> periods = unchanged.traded_periods();
  for (const RunHeader& header : now.run_headers()) periods.insert(header.run.order.id.period);
  for (const auto& entry : now.reference().orders.releases) {
    const Release& release = entry.second.value;
    for (Period each = release.period; release.falls_in(each) && each.first_day() < today; each = each.plus(1))
      periods.insert(each);
  }
  return periods;
}

std::vector<StatusItem> open_proposals(const LogView& now) {
  std::vector<StatusItem> items;
  for (const HeldProposal& each : proposals_in(now)) {
    const Message review = advice(Op::proposals, {{"proposal", each.event}});
    if (each.state == ProposalState::waiting)
      items.push_back({StatusTopic::proposal, each.step, "", "waits for approval: " + review, review});
    if (each.state == ProposalState::approved)
      items.push_back({StatusTopic::proposal, each.step, "", "approved; run its command again"});
  }
  return items;
}

std::vector<StatusItem> assessments_due(const LogView& now, Moment at) {
  const std::set<std::string> buyers = buyers_to_assess(books_of(now), at);
  if (buyers.empty()) return {};
  const std::string why = "no assessment of security, which a buyer needs before it trades (WESM Rules 3.15.2.1)";
  if (buyers.size() > 1)
    return {
        {.state = compose("{} have {}; {} names them", counted(buyers.size(), "member"), why, advice(Op::prudential)),
         .step = advice(Op::member_project)}};
  return {
      {.state = *buyers.begin() + " has " + why, .step = advice(Op::member_project, {{"member", *buyers.begin()}})}};
}

/// All that the status finds, before it is presented.
struct MarketStatus {
  MarketStatus(const LogView& now, Moment at, std::optional<Period> only) {
    const BackgroundWork books(now.threads() > 1, [&] {
      cash = cash_status(now, at, only);
      if (!only) security = assessments_due(now, at);
    });
    const UnchangedPeriods unchanged(now);
    const std::set<Period> all = only ? std::set{*only} : known_periods(now, unchanged, at.date());
    for (const Period period : all) {
      const std::size_t listed = periods.size();
      for (const PeriodStatus& each : period_status(now, unchanged, period, at.date())) {
        if (!each.needs_work && period != *all.rbegin()) continue;
        warnings.insert(each.warnings.begin(), each.warnings.end());
        periods.push_back(each);
      }
      quiet += periods.size() == listed ? 1 : 0;
    }
    books.finish();
    if (now.reference().rules.needs_two_persons()) proposals = open_proposals(now);
  }

  std::vector<PeriodStatus> periods;  ///< Those that need work, and the latest.
  std::size_t quiet = 0;              ///< How many others there are.
  std::vector<StatusItem> cash;
  std::vector<StatusItem> security;
  std::vector<StatusItem> proposals;
  std::set<std::string> warnings;
};

/// Scripts get every item, and people at most `most_gaps` of the gaps. Returns how many gaps there are.
std::size_t add_section(const std::string& title, const std::string& period, const std::vector<StatusItem>& items,
                        Report& report, std::size_t most_gaps = SIZE_MAX) {
  Table table{{"topic"}, {"item"}, {"due"}, {"state"}};
  std::size_t gaps = 0;
  for (const StatusItem& each : items) {
    const Message item = each.topic == StatusTopic::next ? each.step : Message(each.subject);
    report.data.add_messages({period, name_of(each.topic), item, each.due, each.state});
    if (each.topic != StatusTopic::gap || ++gaps <= most_gaps)
      table.add_messages({name_of(each.topic), item, each.due, each.state});
  }
  if (!table.empty()) report.show(std::move(table), title);
  return gaps;
}

/// Only the items that ask for something.
void add_work(const std::string& period, const std::vector<StatusItem>& items, Table& table) {
  for (const StatusItem& each : items) {
    const auto add = [&](const Message& what) {
      table.add_messages({period, what, each.due.empty() ? each.timetabled : each.due, each.step});
    };
    switch (each.topic) {
      case StatusTopic::next: add(each.state); break;
      case StatusTopic::proposal:
        add(each.subject + (each.step.empty() ? " is approved" : " waits for a second person"));
        break;
      case StatusTopic::cash:
      case StatusTopic::suspension:
      case StatusTopic::claim:
      case StatusTopic::changed: add(each.subject + ": " + each.state); break;
      case StatusTopic::timetable:
      case StatusTopic::dispute:
      case StatusTopic::declaration:
      case StatusTopic::gap:
      case StatusTopic::caution:
      case StatusTopic::opening: break;
    }
  }
}

}  // namespace

Report status_report(const Session& session, std::optional<Period> only) {
  const LogView now = session.view();
  const MarketStatus status(now, session.settings.at, only);
  Report report =
      answer_at(fmt::format("{}, with the log up to position {}", session.settings.at.text(), now.position()));
  report.data = Table{{"period"}, {"topic"}, {"item"}, {"due"}, {"state"}};
  const std::size_t most_gaps = only ? SIZE_MAX : 5;
  for (const PeriodStatus& each : status.periods) {
    const Period period = each.cycle.period;
    const std::string title =
        fmt::format("{}: {} to {}", each.cycle.text(), period.first_day().text(), period.last_day().text());
    if (const std::size_t gaps = add_section(title, each.cycle.text(), each.items, report, most_gaps); gaps > most_gaps)
      report.say(compose("{} lists all {} gaps.", advice(Op::status, {{"period", period.text()}}), gaps));
  }
  if (status.periods.empty())
    report.say(compose("No market data is loaded yet. Start with {}.", advice(Op::import, {{"path"}})));
  if (status.quiet > 0) report.say(fmt::format("Nothing needs billing in {}.", counted(status.quiet, "other period")));
  add_section("Cash", only ? only->text() : "", status.cash, report);
  add_section("Security", "", status.security, report);
  add_section("Proposals", "", status.proposals, report);
  report.warn(status.warnings);
  return report;
}

Report what_needs_doing(const Session& session) {
  const LogView now = session.view();
  const MarketStatus status(now, session.settings.at, std::nullopt);
  Report report = answer_at(session.settings.at.text());
  report.data = Table{{"period"}, {"what"}, {"due"}, {"action"}};
  for (const auto& [id, dispute] : now.disputes()) {
    if (dispute.latest().step != Step::noticed) continue;
    report.data.add_messages(
        {dispute.cycle().text(),
         fmt::format("notice of error from {}: {}", dispute.notice().account, dispute.notice().reason), "",
         advice(Op::dispute_decide, {{"dispute", id}})});
  }
  for (const PeriodStatus& each : status.periods) add_work(each.cycle.text(), each.items, report.data);
  add_work("", status.cash, report.data);
  add_work("", status.security, report.data);
  add_work("", status.proposals, report.data);
  if (report.data.empty()) report.say("Nothing needs doing.");
  report.show(report.data.view({"action", "what", "period", "due"}));
  report.warn(status.warnings);
  return report;
}

}  // namespace tuos
