#include "tools/app/cash/ledger_reports.hpp"

#include "billing/cash/arrears.hpp"
#include "domain/apportion.hpp"
#include "projections/treasury.hpp"
#include "tools/app/cash/asked_ledger.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

std::set<std::string> with_operator(const Books& books) {
  std::set<std::string> members = books.members(eternity);
  members.insert(operator_account);
  return members;
}

/// Blank if a day has no lending rate.
std::string running_interest(const std::vector<Debt>& debts, Moment at, const Rulebook& rules) {
  Money total;
  for (const Debt& debt : debts) {
    const auto running = debt.running_interest(at, rules);
    if (!running) return "";
    total += *running;
  }
  return total.text();
}

std::string age_of(const Debt& debt, Moment at) {
  if (debt.owed_back()) return "owed back";
  if (debt.due_now() == never) return "with the next final";
  if (at <= debt.due_now()) return "not due";
  const int days = at.date() - debt.due_now().date();
  return days <= 30 ? "0-30 days" : days <= 60 ? "31-60 days" : days <= 90 ? "61-90 days" : "over 90 days";
}

}  // namespace

Report ledger_balances(const LogView& view, const LedgerTime& time) {
  const Moment at = time.at;
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  Table table{{"member"},
              {"owes", Cells::decimal},
              {"running_interest", Cells::decimal},
              {"prepaid", Cells::decimal},
              {"owed", Cells::decimal}};
  const ByName<Money> owed = ledger.owed();
  for (const std::string& member : with_operator(books)) {
    const std::array amounts{ledger.owes(member), ledger.prepaid(member), value_in(owed, member)};
    if (amounts == std::array<Money, 3>{} && ledger.debts(member).empty()) continue;
    table.add({member, amounts[0].text(), running_interest(ledger.debts(member), at, books.reference.rules),
               amounts[1].text(), amounts[2].text()});
  }
  if (!report.warnings.empty()) report.say("Running interest is counted only up to " + at.text() + ".");
  if (std::ranges::any_of(table.rows(), [](const auto& row) { return row[2].empty(); }))
    report.warnings.emplace_back("running interest is blank, because the parameter interest_rate has no value on " +
                                 at.date().text() + " or on an earlier day that it needs");
  return listing(std::move(table), "Nobody owes or is owed anything.", report);
}

Report ledger_ageing(const LogView& view, const LedgerTime& time) {
  const Moment at = time.at;
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  Table table{{"member"},
              {"run"},
              {"due"},
              {"age"},
              {"default_interest", Cells::decimal},
              {"interest", Cells::decimal},
              {"fees", Cells::decimal},
              {"energy", Cells::decimal},
              {"vat", Cells::decimal},
              {"unpaid", Cells::decimal}};
  for (const std::string& member : with_operator(books)) {
    std::map<RunId, Money> later;
    for (const Debt& debt : ledger.debts(member)) later[debt.id.run] += debt.owed_back() ? Money{} : debt.principal;
    for (const Debt& debt : ledger.debts(member)) {
      const RunId& run = debt.id.run;
      std::array<Money, 4> left{Money{}, Money{}, debt.principal, Money{}};
      if (!debt.owed_back())
        left =
            components_left(value_in(books.run(run).members(), member), debt.principal, later[run] -= debt.principal);
      table.add({member, run.text(), debt.due_text(), age_of(debt, at), debt.interest.text(), left[0].text(),
                 left[1].text(), left[2].text(), left[3].text(), debt.unpaid().text()});
    }
  }
  if (!report.warnings.empty()) report.say("Ages are counted only up to " + at.text() + ".");
  return listing(std::move(table), "Nobody owes anything.", report);
}

Report member_history(const LogView& view, const std::string& member, const LedgerTime& time) {
  require_member(view, member);
  auto [books, ledger, report] = AskedLedger(books_with_journal(view), time);
  Table table{{"at"}, {"entry"}, {"amount", Cells::decimal}, {"balance", Cells::decimal}, {"event", Cells::count}};
  Money balance;
  for (const JournalEntry& entry : ledger.journal()) {
    Money amount;
    for (const Movement& each : entry.movements) {
      if (each.party == member && each.book >= Book::receivable && each.book <= Book::held) amount -= each.amount;
    }
    if (amount.zero()) continue;
    balance += amount;
    table.add({entry.at.text(), entry.description, amount.text(), balance.text(), std::to_string(entry.event)});
  }
  report.add(std::move(table));
  report.say(fmt::format("{} stands at {}. A positive balance is in the member's favour.", member, pesos(balance)));
  return report;
}

Report who_owes(const LogView& view, const std::string& member, const LedgerTime& time) {
  if (!member.empty()) require_member(view, member);
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  Table table{{"member"}, {"run"}, {"debtor"}, {"amount", Cells::decimal}};
  for (const Arrear& each : arrears_by_creditor(ledger, member))
    table.add({each.creditor, each.run.text(), each.debtor, each.amount.text()});
  return listing(std::move(table), "Nothing is owed.", report);
}

Report ledger_held(const LogView& view, const LedgerTime& time) {
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  Table table{{"account"}, {"market"}, {"held", Cells::decimal}, {"member"}};
  for (const auto& [key, amount] : ledger.on_hold()) {
    if (!amount.zero()) table.add({key.first.account, name_of(key.second), amount.text(), key.first.member});
  }
  const bool any = !table.empty();
  report.add(std::move(table));
  report.say(any ? "On finals and adjustments, before tax. A positive amount is in the member's favour."
                 : "No final or adjustment has left anything on hold.");
  return report;
}

Report ledger_written_off(const LogView& view, const LedgerTime& time) {
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  std::map<std::pair<Cycle, std::string>, std::array<Money, 3>> rows;
  for (const std::string& member : with_operator(books)) {
    for (const auto& [cycle, debt] : ledger.dormant(member)) rows[{cycle, member}] = {debt.principal, debt.interest};
  }
  for (const auto& [cycle, pool] : ledger.pools()) {
    for (const auto& [member, creditor] : pool.creditors) {
      if (creditor.borne.positive()) rows[{cycle, member}][2] += creditor.borne;
    }
    if (pool.lost_funds.positive()) rows[{cycle, operator_account}][2] += pool.lost_funds;
  }
  Table table{
      {"period"}, {"member"}, {"principal", Cells::decimal}, {"interest", Cells::decimal}, {"borne", Cells::decimal}};
  for (const auto& [key, amounts] : rows)
    table.add({key.first.text(), key.second, amounts[0].text(), amounts[1].text(), amounts[2].text()});
  return listing(std::move(table), "Nothing is written off.", report);
}

Report list_payments(const LogView& view, const std::string& member) {
  if (!member.empty()) require_member(view, member);
  const CashRecords& cash = view.cash();
  std::map<std::pair<Moment, Position>, std::vector<std::string>, std::greater<>> rows;
  const auto add = [&](Moment at, Position event, const std::string& whose, const char* kind,
                       const std::string& reference, Money amount, const char* state) {
    if (member.empty() || whose == member)
      rows[{at, event}] = {at.text(), whose, kind, reference, amount.text(), state, std::to_string(event)};
  };
  std::set<Position> returned;
  for (const PayoutReturn& each : cash.returns) returned.insert(each.payout);
  for (const RefundReturn& each : cash.refund_returns) returned.insert(each.refund);
  const auto state_of = [&](Position event) { return returned.contains(event) ? "returned by the bank" : ""; };
  for (const EnteredReceipt& each : cash.receipts)
    add(each.received, each.event, each.member, "paid in", each.reference, each.amount,
        each.reversal ? "reversed by the bank" : "");
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.sent().positive())
      add(each.at, each.event, each.member, "paid out", bank_reference(each), each.sent(), state_of(each.event));
  }
  for (const Timed<Refund>& each : cash.refunds)
    add(each.at, each.event, each.member, "refunded", each.reference, each.amount, state_of(each.event));
  for (const Timed<SecurityMove>& each : cash.moves) {
    if (each.move == Move::drawdown)
      add(each.at, each.event, each.member, "drawn from security", each.reference, each.amount, "");
    if (each.move == Move::refund)
      add(each.at, each.event, each.member, "security given back", each.reference, each.amount, state_of(each.event));
  }
  Table table{
      {"at"}, {"member"}, {"kind"}, {"reference"}, {"amount", Cells::decimal}, {"state"}, {"event", Cells::count}};
  for (auto& entry : rows) table.add(std::move(entry.second));
  return listing(std::move(table), "No payment is recorded.");
}

}  // namespace tuos
