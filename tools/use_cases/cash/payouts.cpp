#include "tools/use_cases/cash/payouts.hpp"

#include <algorithm>

#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/system/files.hpp"
#include "tools/use_cases/recording/recording.hpp"

namespace tuos {
namespace {

Table payout_table(const std::vector<PlannedPayout>& plans) {
  Table table{{"member"},
              {"owed", Cells::decimal},
              {"paid", Cells::decimal},
              {"interest", Cells::decimal},
              {"funds_repaid", Cells::decimal},
              {"still_owed", Cells::decimal}};
  for (const auto& [payout, unpaid, held] : plans) {
    table.add({payout.member, (unpaid + payout.interest + payout.funds).text(), payout.total().text(),
               payout.interest.text(), payout.funds.text(), (unpaid - payout.principal).text()});
  }
  return table;
}

/// The run and the event, so that the bank can tell a repeated list from a new one.
std::string bank_reference(const Timed<Payout>& payout) {
  return fmt::format("{}-{}", payout.run.text(), payout.event);
}

std::string payment_list(const CashRecords& cash, const RunId& run) {
  Position latest = 0;
  for (const Timed<Payout>& each : cash.payouts) latest = each.run == run ? each.batch : latest;
  Table table{{"reference"}, {"member"}, {"amount", Cells::decimal}, {"value_date"}};
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.batch == latest && std::ranges::count(cash.returns, each.event, &PayoutReturn::payout) == 0)
      table.add({bank_reference(each), each.member, each.total().text(), each.at.date().text()});
  }
  return table.csv();
}

}  // namespace

const Timed<Payout>* listed_payout(const CashRecords& cash, const std::string& reference) {
  const auto found = std::ranges::find(cash.payouts, reference, bank_reference);
  return found == cash.payouts.end() ? nullptr : &*found;
}

Report pay_out(const Session& session, const RunId& run, bool dry_run, const std::string& list_path) {
  const Moment at = session.settings.at;
  std::optional<NewFile> list;
  if (!list_path.empty()) list.emplace(list_path);
  std::optional<Transaction> transaction;
  if (!dry_run) transaction.emplace(session.log(), session.stamp(""));
  const Snapshot now = session.snapshot_at(transaction ? transaction->base().position : session.position());
  const Books books = books_of(now);
  const std::vector<PlannedPayout> plans = plan_payout(books, run, at);
  Money paid;
  Money short_by;
  for (const auto& [payout, unpaid, held] : plans) {
    paid += payout.total();
    short_by += unpaid - payout.principal;
    if (transaction && payout.total().positive()) transaction->append(to_event(payout));
  }
  if (transaction) transaction->commit();
  if (list) {
    list->file().write(payment_list(session.snapshot_at(transaction.value().head().position).cash(), run));
    list->keep();
  }

  Report report;
  report.add(payout_table(plans));
  const std::string rest =
      short_by.zero() ? "Nothing more is owed." : pesos(short_by) + " is still owed; pay out again as it is collected.";
  if (dry_run || paid.positive()) {
    report.say(fmt::format("{} {} on {}. {}", dry_run ? "Dry run: this would pay out" : "Paid out", pesos(paid),
                           run.text(), rest));
  } else {
    report.announce(fmt::format("There is nothing to pay out on {} at {}, so nothing was recorded. {}", run.text(),
                                at.text(), rest));
  }
  for (const PlannedPayout& plan : plans) {
    if (plan.held)
      report.announce(fmt::format("The payouts of {} are held, and its share is kept; `tuos member release` ends that.",
                                  plan.payout.member));
  }
  if (const Date planned = books.payment(books.run(run)).payout; at.date() < planned && paid.positive())
    report.warnings.push_back("this is before " + planned.text() + ", the day on which members are to be paid");
  return report;
}

Report return_payout(const Session& session, const std::string& reference, const std::string& reason) {
  Writing writing(session, reason);
  const Timed<Payout>* made = listed_payout(writing.before.cash(), reference);
  if (made == nullptr) {
    throw Refusal(
        "no payout in force has the reference {}. A payment list gives them, like 2026-06-F-1502. For a member's "
        "receipt, see `tuos payment reverse`.",
        printable(reference));
  }
  const PayoutReturn returned{.payout = made->event, .run = made->run, .member = made->member, .amount = made->total()};
  Report report = record_act(writing, to_event(returned),
                             fmt::format("the return of {} from {}", pesos(returned.amount), returned.member));
  report.advise(
      fmt::format("The next `tuos payout {}` pays it again, unless `tuos member hold` stops that.", made->run.text()));
  return report;
}

Report hold_payouts(const Session& session, const Hold& hold, const std::string& reason) {
  Writing writing(session, reason);
  require_member(writing.before, hold.member);
  const Timed<Hold>* standing = writing.before.cash().hold_on(hold.member, session.settings.at);
  const std::string what = fmt::format("that the payouts of {} are {}", hold.member, hold.held ? "held" : "not held");
  if (hold.held && standing != nullptr) return already_recorded(writing, standing->event, what);
  if (!hold.held && standing == nullptr) return recorded(LogWriter::Outcome::repeated, writing.transaction, what);
  return record_act(writing, to_event(hold), what);
}

Report record_funds(const Session& session, const Funding& funding, const std::string& reason) {
  Writing writing(session, reason);
  Report report = record_act(writing, to_event(funding),
                             fmt::format("{} of other funds for {}", pesos(funding.amount), funding.run.text()));
  if (writing.transaction.projected().empty()) return report;
  const Books books = books_of(writing.before);
  const Money shortfall = value_in(Ledger(books, {session.settings.at}).pools(), funding.run.period).shortfall();
  if (funding.amount > shortfall) {
    report.warnings.push_back(
        fmt::format("the shortfall is only {}, so the rest can only cover a reversal. If the amount was mistyped, "
                    "`tuos withdraw --event {}`.",
                    pesos(shortfall), writing.transaction.head().position));
  }
  return report;
}

}  // namespace tuos
