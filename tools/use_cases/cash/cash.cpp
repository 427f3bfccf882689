#include "tools/use_cases/cash/cash.hpp"

#include "billing/cash/payout.hpp"
#include "billing/statements/timetable.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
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
  for (const auto& [payout, unpaid] : plans) {
    table.add({payout.member, (unpaid + payout.interest + payout.funds).text(), payout.total().text(),
               payout.interest.text(), payout.funds.text(), (unpaid - payout.principal).text()});
  }
  return table;
}

/// The reference is the run and the event, so that the bank can tell a repeated list from a new one.
std::string payment_list(const CashRecords& cash, const RunId& run) {
  Position latest = 0;
  for (const Timed<Payout>& each : cash.payouts) latest = each.run == run ? each.batch : latest;
  Table table{{"reference"}, {"member"}, {"amount", Cells::decimal}, {"value_date"}};
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.batch == latest)
      table.add(
          {fmt::format("{}-{}", run.text(), each.event), each.member, each.total().text(), each.at.date().text()});
  }
  return table.csv();
}

void require_billed(const Snapshot& now, const RunId& run, Moment at) {
  if (run.kind == RunKind::preliminary)
    throw Refusal("nothing is paid on a preliminary; name the final or an adjustment");
  if (const Moment issued = now.run_header(run).run.order.issued; at < issued) {
    throw Refusal("{} was issued {}, after {}; check --at", run.text(), issued.text(), at.text());
  }
}

}  // namespace

Report pay_out(const Session& session, const RunId& run, bool dry_run, const std::string& list_path) {
  const Moment at = session.settings.at;
  std::optional<NewFile> list;
  if (!list_path.empty()) list.emplace(list_path);
  std::optional<Transaction> transaction;
  if (!dry_run) transaction.emplace(session.log(), session.stamp(""));
  const Snapshot now = session.snapshot_at(transaction ? transaction->base().position : session.position());
  require_billed(now, run, at);
  const std::vector<PlannedPayout> plans = plan_payout(books_of(now), run, at);
  Money paid;
  Money short_by;
  for (const auto& [payout, unpaid] : plans) {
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
  report.say(fmt::format("{} {} on {}. {}", dry_run ? "Dry run: this would pay out" : "Paid out", pesos(paid),
                         run.text(),
                         short_by.zero() ? "Nothing more is owed."
                                         : pesos(short_by) + " is still owed; pay out again as it is collected."));
  if (const Date planned = now.run_header(run).run.payout; at.date() < planned && paid.positive()) {
    report.warnings.push_back("this is before " + planned.text() + ", the day on which members are to be paid");
  }
  return report;
}

Report reverse_payment(const Session& session, const std::string& reference, const std::string& reason) {
  Writing writing(session, reason);
  const Moment at = session.settings.at;
  const Timed<Receipt>* receipt = find_in(writing.before.cash().receipts, reference);
  if (receipt == nullptr)
    throw Refusal("there is no payment {}; `tuos ledger history MEMBER` lists a member's", printable(reference));
  if (at < receipt->received)
    throw Refusal("payment {} was received {}, after {}; check --at", reference, receipt->received.text(), at.text());
  const auto outcome = writing.transaction.append(to_event(Reversal{reference}, receipt->member));
  const Snapshot after = writing.after();
  require_solvent(Ledger(books_of(after)));
  writing.transaction.commit();
  return recorded(outcome, writing.transaction,
                  fmt::format("the reversal of {} from {}", pesos(receipt->amount), receipt->member));
}

Report record_funds(const Session& session, const Funding& funding, const std::string& reason) {
  Writing writing(session, reason);
  require_billed(writing.before, funding.run, session.settings.at);
  const auto outcome = writing.transaction.append(to_event(funding));
  writing.transaction.commit();
  return recorded(outcome, writing.transaction,
                  fmt::format("{} of other funds for {}", pesos(funding.amount), funding.run.text()));
}

Report defer_payment(const Session& session, const DeferralRequest& request) {
  Writing writing(session, request.reason);
  const Snapshot& now = writing.before;
  require_billed(now, request.run, session.settings.at);
  const std::vector<Moment> dues = instalment_dues(request.first_due, request.instalments, now.reference().rules);
  if (dues.front() <= now.run_header(request.run).run.due)
    throw Refusal("--first-due must be after the run's own due date");
  const Books books = books_of(now);
  const ByName<Money> debtors = Ledger(books).debtors(request.run);
  Table table{{"member"},    {"run"},     {"deferred", Cells::decimal}, {"instalments", Cells::count},
              {"first_due"}, {"last_due"}};
  for (const std::string& member : std::set(request.members.begin(), request.members.end())) {
    const Deferral deferral{request.run, member, dues};
    if (!debtors.contains(member)) throw Refusal("{} owes nothing on {}", printable(member), request.run.text());
    const auto& earlier = now.cash().deferrals;
    const auto latest = std::find_if(earlier.rbegin(), earlier.rend(), [&](const Deferral& each) {
      return each.run == request.run && each.member == member;
    });
    if (latest == earlier.rend() || latest->dues != dues) writing.transaction.append(to_event(deferral));
    table.add({member, request.run.text(), debtors.at(member).text(), std::to_string(dues.size()), dues.front().text(),
               dues.back().text()});
  }
  writing.transaction.commit();
  Report report;
  report.add(std::move(table));
  return report;
}

}  // namespace tuos
