#include "tools/app/accounts/closing.hpp"

#include "billing/bank/reconciliation.hpp"
#include "domain/advice.hpp"
#include "events/bank_events.hpp"
#include "projections/proposals.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

Moment last_second_of(Date day) { return Moment::of(day, 86'399); }

/// Each has what it found wrong, or nothing.
using CloseChecks = std::vector<std::pair<std::string, Message>>;

void check_bank(const LogView& now, Date last, CloseChecks& checks) {
  const Books books = books_with_journal(now);
  const BankBook book(bank_records(now), cash_items(books));
  if (book.start > last) return;
  std::vector<std::string> behind;
  for (const auto& [account, reach] : book.reach) {
    Date day = reach + 1;
    while (day <= last && !now.reference().rules.calendar.is_working_day(day)) ++day;
    const BankAccount* held = now.reference().office.account(account);
    if (day <= last && (held == nullptr || day <= held->days.to))
      behind.push_back(fmt::format("those of {} reach only to {}", account, reach.text()));
  }
  checks.emplace_back("The bank's statements reach its end", joined(behind));
  const BankReconciliation found(book, Ledger(books, {last_second_of(last)}).journal(), last);
  const auto unexplained = std::ranges::count(found.items, false, &ReconcilingItem::is_explained);
  checks.emplace_back("The bank reconciles",
                      unexplained == 0
                          ? Message()
                          : compose("{} has {} unexplained", advice(Op::bank_reconcile, {{"on", last.text()}}),
                                    counted(unexplained, "item")));
  Money waiting;
  for (const BankBook::Line& each : book.lines)
    waiting += each.entry.booked.date() <= last ? std::max(each.left, Money{}) : Money{};
  checks.emplace_back("No money waits in suspense",
                      waiting.zero()
                          ? Message()
                          : compose("{} does; see {}", pesos(waiting), advice(Op::bank_entries, {{"unmatched"}})));
}

CloseChecks checks_for(const LogView& now, Period month, const JournalRows& rows) {
  const Date last = calendar_days(month).to;
  CloseChecks checks;
  check_bank(now, last, checks);
  std::vector<std::string> unbilled;
  for (const Period period : now.source().periods(now.position())) {
    const auto is_its_final = [&](const RunHeader& each) {
      return each.run.order.id.period == period && each.run.order.id.kind == RunKind::final;
    };
    if (period.plus(1) == month && std::ranges::none_of(now.run_headers(), is_its_final))
      unbilled.push_back(period.text() + " has none");
  }
  checks.emplace_back("The period that fell due has its final", joined(unbilled));
  std::vector<std::string> unsent;
  for (const UnsentList& each : unsent_lists(now)) {
    if (each.at.date() <= last) unsent.push_back(fmt::format("that of payout {} is not recorded as sent", each.batch));
  }
  checks.emplace_back("The bank has every payment list", joined(unsent));
  if (now.reference().office.codes.empty()) return checks;
  const auto uncoded = std::ranges::find(rows, "", &JournalRow::code);
  checks.emplace_back("Every account has a code", uncoded == rows.end() ? "" : uncoded->account + " has none");
  return checks;
}

std::vector<Event> close_records(const LogView& view) {
  std::vector<Event> all;
  std::ranges::copy_if(view.sparse_events(), std::back_inserter(all),
                       [](const Event& each) { return each.type == name_of(EventType::month_close); });
  return all;
}

}  // namespace

Report close_month(const Session& session, Period month) {
  UnitOfWork work(session, "");
  const LogView& now = work.before;
  const Date closed_to = now.reference().office.closed_to();
  const DateRange days = calendar_days(month);
  if (days.to <= closed_to) {
    work.commit();
    return recorded(LogWriter::Outcome::repeated, work, "that the books are closed to " + closed_to.text());
  }
  if (std::min(session.settings.at, clock_now()).date() <= days.to)
    throw Refusal("{} has not ended yet; its last day is {}", month.text(), days.to.text());
  if (closed_to != dawn && closed_to + 1 != days.from)
    throw Refusal("months are closed in order, so {} comes first",
                  advice(Op::close, {{"month", calendar_month(closed_to + 1).text()}}));
  JournalRows rows = posted_rows(now, rows_as_now_known(now, last_second_of(days.to)));
  std::erase_if(rows, [&](const JournalRow& each) { return each.posted <= closed_to; });
  if (closed_to == dawn && rows.empty())
    work.caution(fmt::format("nothing is posted up to {}, and every later month must then be closed in its turn",
                             days.to.text()));
  Table checks{{"check"}, {"result"}, {"detail"}};
  for (const auto& [check, fault] : checks_for(now, month, rows)) {
    checks.add_messages({check, fault.empty() ? "passed" : "failed", fault});
    if (!fault.empty()) work.caution(compose("the check '{}' fails: {}", check, fault));
  }
  std::set<std::string> entries;
  std::set<std::string> corrections;
  for (const JournalRow& each : rows) (each.corrects.empty() ? entries : corrections).insert(each.entry);
  const std::string holds = fmt::format("Its journal has {} and {} of earlier months.",
                                        counted(entries.size(), "posting"), counted(corrections.size(), "correction"));
  for (Event& each : close_events(month, closed_to == dawn ? dawn : days.from, rows)) work.append(each);
  work.preview.show(checks, "Checks");
  work.preview.say(fmt::format("This closes the books to {}. {}", days.to.text(), holds));
  work.commit();
  Report report(std::move(checks));
  report.say(fmt::format("The books are closed to {}. {}", days.to.text(), holds));
  report.advise(
      advice(Op::ledger_entries, {{"from", std::min(days.from, rows.empty() ? days.from : rows.front().posted).text()},
                                  {"to", days.to.text()}}) +
      " gives it.");
  return report;
}

Report reopen_month(const Session& session, Period month, const std::string& reason) {
  const LogView now = session.view();
  const OfficeRecords& office = now.reference().office;
  if (calendar_days(month).to > office.closed_to()) {
    UnitOfWork work(session, reason);
    work.commit();
    return recorded(LogWriter::Outcome::repeated, work, "that " + month.text() + " is open");
  }
  if (const Period latest = office.closes.rbegin()->first; month != latest)
    throw Refusal("months are reopened from the latest back, so {} comes first",
                  advice(Op::close_reopen, {{"month", latest.text()}, {"reason"}}));
  Report report = void_events(session, {.events = {office.closes.at(month).event}, .reason = reason});
  report.say(month.text() + " is open again. Whoever has loaded its journal must load it again once it is closed.");
  return report;
}

Report list_closes(const LogView& view, Date today) {
  Table table{{"month"}, {"state"}, {"closed"}, {"by"}, {"event", Cells::count}};
  for (const Event& each : close_records(view))
    table.add({each.subject, view.is_voided(each.position) ? "reopened" : "closed", each.business_time.text(),
               each.actor, std::to_string(each.position)});
  Report report = listing(std::move(table), "No month is closed.", answer_at(today.text()));
  const Date closed_to = view.reference().office.closed_to();
  const Period next = closed_to == dawn ? calendar_month(today).plus(-1) : calendar_month(closed_to + 1);
  if (calendar_days(next).to < today) report.advise(advice(Op::close, {{"month", next.text()}}) + " closes the next.");
  return report;
}

Report changes_since_closing(const LogView& view) {
  const std::vector<Event> closes = close_records(view);
  Table table{{"month"},
              {"close", Cells::count},
              {"figure"},
              {"account"},
              {"reported", Cells::decimal},
              {"now", Cells::decimal},
              {"change", Cells::decimal},
              {"description"},
              {"event", Cells::count}};
  if (closes.empty()) return listing(std::move(table), "No month is closed, so nothing has been reported.");
  const JournalRows known = rows_as_now_known(view, never);
  std::map<Period, ByName<Money>> reported;  // The balances of the latest close of each month so far.
  for (const Event& event : closes) {
    const MonthClose close = read_month_close(event);
    const DateRange days{close.from, calendar_days(close.month).to};
    const JournalRows rows = rows_of_close(view, event.position);
    ByName<Money> balances = close.from == dawn ? ByName<Money>() : reported[close.month.plus(-1)];
    // By entry and account. The balances have no entry, and so come first.
    std::map<std::pair<std::string, std::string>, std::tuple<Money, Money, const JournalRow*>> figures;
    for (const JournalRow& each : rows) {
      balances[each.account] += each.amount;
      if (each.corrects.empty()) figures[{each.entry, each.account}] = {each.amount, {}, &each};
    }
    for (const auto& [account, amount] : reported[close.month] = balances) std::get<0>(figures[{"", account}]) = amount;
    for (const auto& [account, amount] : balances_of(known, days.to)) std::get<1>(figures[{"", account}]) = amount;
    for (const JournalRow& each : known) {
      if (!days.contains(each.posted)) continue;
      auto& [was, is, row] = figures[{each.entry, each.account}];
      std::tie(is, row) = std::pair(each.amount, &each);
    }
    for (const auto& [key, figure] : figures) {
      const auto& [was, is, row] = figure;
      if (was == is) continue;
      table.add({close.month.text(), std::to_string(event.position), row == nullptr ? "closing balance" : key.first,
                 key.second, was.text(), is.text(), (is - was).text(), row == nullptr ? "" : row->description,
                 row == nullptr || row->event == 0 ? "" : std::to_string(row->event)});
    }
  }
  return listing(std::move(table), "Every figure that was reported at a close still holds.");
}

Report list_journal_rows(const LogView& view, DateRange days, Moment at) {
  if (days.to < days.from) throw UsageError("{} is before {}", input("to"), input("from"));
  const Date closed_to = view.reference().office.closed_to();
  const Moment until = std::max(books_of(view).known_until(at), last_second_of(closed_to));
  JournalRows rows = posted_rows(view, rows_as_now_known(view, until));
  std::erase_if(rows, [&](const JournalRow& each) { return !days.contains(each.posted); });
  Report report = listing(journal_table(rows, closed_to), "Nothing is posted on those days.", answer_at(until.text()));
  if (!rows.empty() && rows.back().posted > closed_to)
    report.say("Debits are positive. The rows of a month that is not closed can still change.");
  return report;
}

std::vector<Message> differences_from_close(const LogView& view, Date day) {
  if (day > view.reference().office.closed_to()) return {};
  const JournalRows known = rows_as_now_known(view, never);
  if (balances_of(known, day) == balances_of(posted_rows(view, known), day)) return {};
  return {compose(
      "these figures follow the facts now known, and are not those that were closed for {}; {} lists the differences",
      calendar_month(day).text(), advice(Op::close_changes))};
}

}  // namespace tuos
