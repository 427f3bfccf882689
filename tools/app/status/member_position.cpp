#include "tools/app/status/member_position.hpp"

#include "billing/prudential/compliance.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "billing/prudential/standing.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/io/documents/statement_document.hpp"

namespace tuos {
namespace {

void add_open_notices(const Compliance& compliance, Table& table) {
  for (const std::vector<Demand>* kind :
       {&compliance.margin_calls, &compliance.defaults, &compliance.replacements, &compliance.top_ups}) {
    for (const Demand& each : *kind) {
      if (!each.open()) continue;
      Notice shown = *each.notice;
      shown.due = to_the_minute(each.deadline);
      table.add(
          {"open notice", name_of(shown.kind), shown.due_text(), each.rest.text(), std::to_string(each.notice->event)});
    }
  }
}

}  // namespace

MemberPosition::MemberPosition(const LogView& view, const std::string& member, Moment at) {
  const Books books = books_of(view);
  report = answer_on(books, at);
  const Ledger ledger = Ledger::as_known(books, at);
  Table table{{"topic"}, {"about"}, {"due"}, {"amount", Cells::decimal}, {"notice", Cells::count}};
  Moment first_due = never;
  for (const Debt& debt : ledger.debts(member)) {
    first_due = std::min(first_due, debt.due_now());
    table.add(
        {debt.due_now() < at ? "overdue" : "to pay", debt.id.run.text(), debt.due_text(), debt.unpaid().text(), ""});
    if (const auto running = debt.running_interest(at, books.reference.rules); running && running->positive())
      table.add({"interest so far", debt.id.run.text(), "", running->text(), ""});
  }
  for (const auto& [cycle, pool] : ledger.pools()) {
    for (const Credit& credit : value_in(pool.creditors, member).credits) {
      if (credit.unpaid.positive())
        table.add({"to be paid to you", credit.run.text(), books.payment(books.run(credit.run)).payout.text(),
                   credit.unpaid.text(), ""});
    }
  }
  add_open_notices(Compliance(books, ledger, member, at), table);
  const Standing standing(books, ledger, member, at);
  if (standing.preliminary.positive())
    table.add({"expected", "preliminaries with no final yet", "", standing.preliminary.text(), ""});
  if (standing.prepaid.positive()) table.add({"prepaid", "", "", standing.prepaid.text(), ""});
  table.add({"exposure", "", "", standing.exposure().text(), ""});
  table.add(
      {"trading limit", standing.exempt ? "exempt" : "", "", standing.exempt ? "" : standing.trading_limit.text(), ""});
  headline = {"Nothing is payable", pesos(Money{}), ""};
  if (ledger.owed(member).positive()) headline = {"You are owed", pesos(ledger.owed(member)), ""};
  if (standing.unpaid.positive())
    headline = {"You owe", pesos(standing.unpaid),
                first_due == never ? "" : (first_due < at ? "overdue since " : "next due by ") + first_due.text()};
  if (!books.cash.may_trade(member, at)) report.warnings.emplace_back("you may not trade at present; see your notices");
  report.add(table.view({"topic", "amount", "due", "about", "notice"}));
}

Document::Headline amount_still_due(const LogView& view, const Run& run, const Statement& statement, Moment at) {
  const RunId& id = run.order.id;
  const Money total = statement.total();
  const Books books = books_of(view);
  if (std::ranges::count(books.runs, id, &RunBills::id) == 0)
    return {"Withdrawn", pesos(total), "nothing is payable on it"};
  if (id.kind == RunKind::preliminary) {
    const auto open = books.preliminaries(never);
    if (std::ranges::count(open, &books.run(id)) > 0) return amount_due(run, statement);
    return {"Replaced by a later statement", pesos(total), "nothing is payable on it"};
  }
  const Ledger ledger = Ledger::as_known(books, at);
  Money open;
  for (const Debt& debt : ledger.debts(statement.member)) open -= debt.id.run == id ? debt.principal : Money{};
  for (const Credit& credit : value_in(value_in(ledger.pools(), id.cycle()).creditors, statement.member).credits)
    open += credit.run == id ? credit.unpaid : Money{};
  if (open == value_in(books.run(id).members(), statement.member).net()) return amount_due(run, statement);
  const std::string billed = pesos(std::max(total, -total));
  if (open.zero())
    return {"Settled", billed, total.negative() ? "you owe nothing on it" : "nothing more is owed to you on it"};
  return {open.negative() ? "You still owe" : "You are still owed", pesos(std::max(open, -open)),
          "on this run; the statement was for " + billed};
}

}  // namespace tuos
