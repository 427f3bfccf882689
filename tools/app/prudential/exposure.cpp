#include "tools/app/prudential/exposure.hpp"

#include "billing/prudential/initial_assessment.hpp"
#include "billing/prudential/maximum_exposure.hpp"
#include "billing/prudential/standing.hpp"
#include "domain/platform/threads.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

std::string limit_text(const Standing& standing) { return standing.exempt ? "" : standing.trading_limit.text(); }

std::string basis_text(const MaximumExposure& maximum, bool awaited) {
  if (!maximum.basis.empty()) return maximum.basis;
  return awaited ? "assessment due" : "not assessed";
}

/// One member on one day. `days` of trading make up the estimate, the last of them `last_day`.
struct DayExposure {
  Standing standing;
  Money estimate;
  int days = 0;
  Date last_day;

  /// What it will be paid for unbilled trading pays none of its bills.
  Money net() const { return standing.unpaid + standing.preliminary - standing.prepaid + std::max(estimate, Money{}); }
  Money total() const { return std::max(net(), Money{}); }

  std::string warning(int percent) const {
    if (standing.exempt || total().zero()) return "";
    if (total() > standing.trading_limit) return "over the limit";
    return Wide{total().units} * 100 >= Wide{standing.trading_limit.units} * percent
               ? fmt::format("{}% of the limit or more", percent)
               : "";
  }

  std::string limit_reached() const {
    const Money room = standing.trading_limit - net();
    if (standing.exempt || !estimate.positive() || !room.positive()) return "";
    const Wide more_days = (Wide{room.units} * days + estimate.units - 1) / estimate.units;
    return more_days > 3660 ? "" : (last_day + static_cast<int>(more_days)).text();
  }
};

/// Returns the sentence that marks it.
std::string add_projected_row(const LogView& view, const std::string& member, Moment at, const StatedChange& supposed,
                              Table& table) {
  OwnRequest request{.period = Period::containing(at.date()), .today = at.date()};
  for (const Account& each : view.reference().parties.accounts(at.date())) {
    if (each.member == member) request.accounts.insert(each.id);
  }
  if (request.accounts.empty()) throw Refusal("{} has no account on {}", member, at.date().text());
  const OwnPeriod own(view, request);
  const OwnProjection projection(own, supposed);
  const ProjectedExposure exposure(own, projection, member, at);
  const std::string warning = DayExposure{exposure.standing, exposure.unbilled}.warning(
      view.reference().rules.whole(Parameter::exposure_warning_percent, at.date()));
  table.add({own.period.last_day().text(), member, exposure.standing.exposure().text(), exposure.unbilled.text(),
             exposure.total().text(), limit_text(exposure.standing),
             warning.empty() ? "projection" : "projection: " + warning, ""});
  return "The last row is " + projection.text(own, supposed);
}

}  // namespace

std::string state_of(const CashRecords& cash, const std::string& member, const Standing& standing, Moment at) {
  if (const Timed<Notice>* notice = cash.standing(member, at);
      notice != nullptr && notice->kind != NoticeKind::revocation)
    return notice->kind == NoticeKind::suspension ? "suspended" : "deregistered";
  if (cash.has_left(member, at)) return "left";
  return standing.exempt ? "exempt" : "";
}

Report prudential_report(const LogView& view, Moment at) {
  const Books books = books_of(view);
  const Ledger ledger = Ledger::as_known(books, at);
  Table table{{"member"},
              {"maximum_exposure", Cells::decimal},
              {"trading_limit", Cells::decimal},
              {"actual_exposure", Cells::decimal},
              {"shortfall", Cells::decimal},
              {"basis"},
              {"state"}};
  const std::set<std::string> all = books.members(at.date());
  const std::vector<std::string> members(all.begin(), all.end());
  const std::set<std::string> awaited = buyers_to_assess(books, at);
  const auto row_of = [&](std::size_t i) -> std::vector<std::string> {
    const std::string& member = members[i];
    const Standing standing(books, ledger, member, at);
    const MaximumExposure maximum =
        standing.exempt ? MaximumExposure{} : maximum_exposure(books, member, at.date().year());
    return {member,
            maximum.amount.text(),
            limit_text(standing),
            standing.exposure().text(),
            standing.shortfall().text(),
            standing.exempt ? "" : basis_text(maximum, awaited.contains(member)),
            state_of(books.cash, member, standing, at)};
  };
  for (auto& row : parallel_map(members.size(), view.threads(), row_of)) table.add(std::move(row));
  Report report = answer_on(books, at);
  report.add(std::move(table));
  if (!awaited.empty()) report.advise(advice(Op::member_project) + " records an assessment that is due.");
  report.advise(advice(Op::prudential, {{"member"}}) + " explains a member's figures.");
  return report;
}

Table prudential_figures(const Books& books, const Ledger& ledger, const std::string& member, Moment at, bool awaited) {
  const Standing standing(books, ledger, member, at);
  Table table{{"figure"}, {"item"}, {"amount", Cells::decimal}, {"note"}, {"event", Cells::count}};
  const int year = at.date().year();
  for (int each = year; each <= year + (can_assess(books, year + 1) ? 1 : 0) && !standing.exempt; ++each) {
    const std::string figure = fmt::format("maximum exposure {}", each);
    const MaximumExposure maximum = maximum_exposure(books, member, each);
    for (const auto& counted : maximum.periods)
      table.add({figure, counted.period.text(), counted.payable.text(), counted.note, ""});
    table.add({figure, "result", maximum.amount.text(),
               basis_text(maximum, awaited) + maximum.working + " (WESM Rules 3.15.4.1)", ""});
  }
  for (const auto& [id, held] : books.cash.securities) {
    if (held.member != member) continue;
    const char* left_out = !held.valid.contains(at.date())    ? ", not valid that day"
                           : held.form == SecurityForm::other ? ", does not count"
                                                              : "";
    table.add({"trading limit", id, books.cash.value_of(held).text(), name_of(held.form) + left_out,
               std::to_string(held.event)});
  }
  table.add({"trading limit", "result", limit_text(standing),
             standing.exempt ? "exempt (WESM Rules 3.15.9.2)" : "WESM Rules 3.15.9.3", ""});
  for (const Debt& debt : ledger.debts(member)) {
    table.add({"actual exposure", debt.id.run.text(), debt.unpaid().text(),
               debt.owed_back() ? "owed back"
                                : "unpaid, due " + (debt.due_now() == never ? "with the next final" : debt.due_text()),
               debt.owed_back() ? "" : std::to_string(books.run(debt.id.run).event)});
  }
  table.add(
      {"actual exposure", "preliminaries", standing.preliminary.text(), "the latest of each period with no final", ""});
  table.add({"actual exposure", "prepaid", (-standing.prepaid).text(), "", ""});
  table.add({"actual exposure", "result", standing.exposure().text(), "WESM Rules 3.15.10.2", ""});
  table.add({"shortfall", "result", standing.shortfall().text(),
             "exposure less limit, not below zero (WESM Rules 3.15.11)", ""});
  return table;
}

Report explain_prudential(const LogView& view, const std::string& member, Moment at) {
  require_member(view, member);
  const Books books = books_of(view);
  Table table =
      prudential_figures(books, Ledger::as_known(books, at), member, at, buyers_to_assess(books, at).contains(member));
  Report report = answer_on(books, at);
  report.add(std::move(table));
  return report;
}

Report exposure_report(const LogView& view, const std::string& member, Moment at, const StatedChange* supposed) {
  if (!member.empty()) require_member(view, member);
  const Books books = books_of(view);
  const Unbilled unbilled(view, at.date());
  const int percent = books.reference.rules.whole(Parameter::exposure_warning_percent, at.date());
  Table table{{"day"},
              {"member"},
              {"billed", Cells::decimal},
              {"unbilled_estimate", Cells::decimal},
              {"exposure", Cells::decimal},
              {"trading_limit", Cells::decimal},
              {"warning"},
              {"limit_reached"}};
  const auto add = [&](Moment time, const Horizon& horizon, const std::set<std::string>& members) {
    const Ledger ledger(books, horizon);
    const auto end = unbilled.running.upper_bound(time.date());
    const auto days = static_cast<int>(std::distance(unbilled.running.begin(), end));
    for (const std::string& each : members) {
      const DayExposure day{Standing(books, ledger, each, time),
                            days == 0 ? Money{} : value_in(std::prev(end)->second, each), days,
                            days == 0 ? time.date() : std::prev(end)->first};
      table.add({time.date().text(), each, day.standing.exposure().text(), day.estimate.text(), day.total().text(),
                 limit_text(day.standing), day.warning(percent), day.limit_reached()});
    }
  };
  for (const auto& entry : member.empty() ? decltype(unbilled.running){} : unbilled.running) {
    const Moment day_end = Moment::of(entry.first, 86'399);
    add(day_end, {day_end}, {member});
  }
  add(at, {books.known_until(at)}, member.empty() ? books.members(at.date()) : std::set{member});
  Report report = answer_on(books, at);
  if (supposed != nullptr) report.announce(add_projected_row(view, member, at, *supposed, table));
  if (!member.empty())
    report.draw(
        chart_of(table, "Exposure by day, in pesos", "day", {"exposure", "billed", "trading_limit"}, Money::decimals));
  report.add(std::move(table));
  report.say(fmt::format(
      "The estimate covers {} of trading that no run has billed, {} tax. It is no ground for a margin call.",
      counted(unbilled.running.size(), "day"), unbilled.is_own ? "before" : "with"));
  report.warn(unbilled.cautions);
  if (unbilled.is_own)
    report.warnings.emplace_back(
        "the log holds only one member's data, so the estimate is of its own bills that are not yet due, before tax");
  if (!member.empty()) {
    const Obligations owes(books, Ledger::as_known(books, at), member, at, {.estimate = unbilled.estimate(member)});
    if (owes.total().positive())
      report.say(fmt::format("In all {} owes {}: {}.", member, pesos(owes.total()), owes.parts()));
  }
  if (!unbilled.left_out.empty()) {
    report.warnings.emplace_back(fmt::format("the estimate leaves out {} with gaps in the data, from {}",
                                             counted(unbilled.left_out.size(), "day"),
                                             unbilled.left_out.front().text()));
  }
  return report;
}

}  // namespace tuos
