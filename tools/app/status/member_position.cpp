#include "tools/app/status/member_position.hpp"

#include "billing/prudential/compliance.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "billing/prudential/standing.hpp"
#include "events/reference_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

/// Returns the one that is due first, or null.
const Demand* add_open_notices(const Compliance& compliance, Table& table) {
  const Demand* first = nullptr;
  for (const std::vector<Demand>* kind :
       {&compliance.margin_calls, &compliance.defaults, &compliance.replacements, &compliance.top_ups}) {
    for (const Demand& each : *kind) {
      if (!each.open()) continue;
      table.add({"open notice", name_of(each.notice->kind), deadline_text(each), each.rest.text(),
                 std::to_string(each.notice->event)});
      if (kind != &compliance.defaults && (first == nullptr || each.deadline < first->deadline)) first = &each;
    }
  }
  return first;
}

/// The runs that billed the member and were withdrawn in the last two months.
void warn_of_withdrawals(const LogView& view, const std::string& member, Moment at, Report& report) {
  for (const Event& event : view.sparse_events()) {
    if (type_of(event) != EventType::voiding || event.business_time.date() + 62 < at.date()) continue;
    const auto header = std::ranges::find(view.voided_runs(), voided_position(event), &RunHeader::position);
    if (header == view.voided_runs().end() || !view.bills(*header).members().contains(member)) continue;
    report.warnings.emplace_back(fmt::format("{} was withdrawn on {}, and nothing is payable on it: {}",
                                             header->run.order.id.text(), event.business_time.date().text(),
                                             event.reason));
  }
}

}  // namespace

std::string deadline_text(const Demand& demand) {
  Notice shown = *demand.notice;
  shown.due = to_the_minute(demand.deadline);
  return shown.due_text();
}

MemberPosition::MemberPosition(const LogView& view, const std::string& member, Moment at, bool to_member) {
  const Books books = books_of(view);
  report = answer_on(books, at);
  const Ledger ledger = Ledger::as_known(books, at);
  Table table{{"topic"}, {"about"}, {"due"}, {"amount", Cells::decimal}, {"notice", Cells::count}};
  Moment first_due = never;
  Money interest;
  for (const Debt& debt : ledger.debts(member)) {
    first_due = std::min(first_due, debt.due_now());
    table.add(
        {debt.due_now() < at ? "overdue" : "to pay", debt.id.run.text(), debt.due_text(), debt.unpaid().text(), ""});
    if (const auto running = debt.running_interest(at, books.reference.rules); running && running->positive()) {
      table.add({"interest so far", debt.id.run.text(), "", running->text(), ""});
      interest += *running;
    }
  }
  for (const auto& [cycle, pool] : ledger.pools()) {
    for (const Credit& credit : value_in(pool.creditors, member).credits) {
      if (credit.unpaid.positive())
        table.add({"to be paid to you", credit.run.text(), books.payment(books.run(credit.run)).payout.text(),
                   credit.unpaid.text(), ""});
    }
  }
  const Money dormant = ledger.written_off(member);
  if (dormant.positive()) table.add({"written off, and still owed", "", "", dormant.text(), ""});
  const Compliance compliance(books, ledger, member, at);
  const Demand* demand = add_open_notices(compliance, table);
  const Standing standing(books, ledger, member, at);
  if (standing.preliminary.positive())
    table.add({"expected", "preliminaries with no final yet", "", standing.preliminary.text(), ""});
  if (standing.prepaid.positive()) table.add({"prepaid", "", "", standing.prepaid.text(), ""});
  table.add({"exposure", "", "", standing.exposure().text(), ""});
  table.add(
      {"trading limit", standing.exempt ? "exempt" : "", "", standing.exempt ? "" : standing.trading_limit.text(), ""});
  const std::string asked = demand == nullptr ? ""
                                              : fmt::format("by {}, under the {} notice {}", deadline_text(*demand),
                                                            name_of(demand->notice->kind), demand->notice->event);
  if (const Money owes = standing.unpaid + interest; owes.positive()) {
    std::vector<std::string> remarks{
        first_due == never ? "" : (first_due < at ? "overdue since " : "next due by ") + first_due.text(),
        interest.zero() ? "" : "with " + pesos(interest) + " of interest up to today",
        demand == nullptr ? "" : pesos(demand->rest) + " must be provided " + asked};
    std::erase(remarks, "");
    headline = {to_member ? "You owe" : "It owes", pesos(owes), joined(remarks, "; ")};
  } else if (demand != nullptr) {
    headline = {to_member ? "You must provide" : "It must provide", pesos(demand->rest), asked};
  } else if (dormant.positive()) {
    headline = {to_member ? "You still owe" : "It still owes", pesos(dormant), "which is written off"};
  } else if (ledger.owed(member).positive()) {
    headline = {to_member ? "You are owed" : "It is owed", pesos(ledger.owed(member)), ""};
  } else {
    headline = {"Nothing is payable", pesos(Money{}),
                standing.preliminary.positive()
                    ? "until a final follows the preliminary of " + pesos(standing.preliminary)
                    : ""};
  }
  if (!books.cash.may_trade(member, at))
    report.warnings.emplace_back(to_member ? "you may not trade at present; see your notices"
                                           : "it may not trade at present");
  warn_of_withdrawals(view, member, at, report);
  report.add(table.view({"topic", "amount", "due", "about", "notice"}));
}

BillStanding::BillStanding(const Books& books, const Ledger& ledger, const RunId& run, const std::string& member,
                           Moment at) {
  const auto bills = std::ranges::find(books.runs, run, &RunBills::id);
  if (bills == books.runs.end()) return;
  billed = value_in(bills->members(), member).net();
  if (run.kind == RunKind::preliminary) {
    state = std::ranges::count(books.preliminaries(never), &*bills) > 0 ? State::preliminary : State::replaced;
    return;
  }
  state = State::settled;
  Moment first_due = never;
  for (const Debt& debt : ledger.debts(member)) {
    if (debt.id.run != run) continue;
    open -= debt.unpaid() + debt.running_interest(at, books.reference.rules).value_or(Money{});
    first_due = std::min(first_due, debt.due_now());
  }
  for (const Credit& credit : value_in(value_in(ledger.pools(), run.cycle()).creditors, member).credits)
    open += credit.run == run ? credit.unpaid : Money{};
  const DormantDebt& dormant = value_in(ledger.dormant(member), run.cycle());
  if (open.negative()) {
    state = first_due < at ? State::overdue : State::due;
    due = first_due == never ? "" : first_due.text();
  } else if (open.positive()) {
    state = State::to_be_paid;
    due = books.payment(*bills).payout.text();
  } else if (billed.negative() && (dormant.principal + dormant.interest).positive()) {
    state = State::written_off;
    open = -(dormant.principal + dormant.interest);
  }
}

}  // namespace tuos
