// Who owes and is owed what.
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

LedgerTime ledger_time(const Call& call) {
  const auto stood = call.moment("on", 86'399);
  return {.at = stood.value_or(call.at()), .as_it_stood = stood.has_value()};
}

template <Report (*answer)(const LogView&, const LedgerTime&)>
Reply do_ledger(const Call& call) {
  return answer(call.view(), ledger_time(call));
}

template <Report (*answer)(const LogView&, const std::string&, const LedgerTime&)>
Reply do_member_ledger(const Call& call) {
  return answer(call.view(), call.member(), ledger_time(call));
}

Reply do_ledger_page(const Call& call) {
  return call.member().empty() ? do_ledger<ledger_balances>(call) : do_member_ledger<member_history>(call);
}

Reply do_payments(const Call& call) { return list_payments(call.view(), call.member()); }

}  // namespace

std::vector<Operation> ledger_operations() {
  constexpr Field on = usual::stood_on;
  return {
      group("ledger", "Who owes and is owed what"),
      page("ledger page", "All members' balances, or one member's account", {usual::any_member, on.for_staff()},
           do_ledger_page)
          .at("/ledger")
          .titled("Ledger")
          .totalled("owes running_interest prepaid owed")
          .open_to(OpenTo::members),
      question("ledger balances", "Each member's debt, prepayment and credit", "", {on}, do_ledger<ledger_balances>)
          .totalled("owes running_interest prepaid owed"),
      question("ledger ageing", "Every open debt, by age", "--on 2026-07-31", {on}, do_ledger<ledger_ageing>)
          .titled("Debts by age")
          .totalled("default_interest interest fees energy vat unpaid"),
      question("ledger history", "A member's account, entry by entry", "BANAAG", {usual::member, on.for_staff()},
               do_member_ledger<member_history>)
          .titled("Account")
          .open_to(OpenTo::members),
      question("ledger payments", "What members paid and were paid, the latest first", "BANAAG", {usual::any_member},
               do_payments)
          .titled("Payments")
          .open_to(OpenTo::members),
      question("ledger debtors", "Who still owes each seller what", "AMIHAN", {usual::any_member, on},
               do_member_ledger<who_owes>)
          .totalled("amount"),
      question("ledger held", "What the regulator's orders hold, by account", "", {on}, do_ledger<ledger_held>)
          .totalled("held"),
      question("ledger written-off", "The debts that lie dormant, and who bears them", "", {on},
               do_ledger<ledger_written_off>)
          .totalled("principal interest borne"),
      question("ledger trial", "The balance of each of the operator's accounts", "", {on}, do_ledger<trial_balance>)
          .titled("Trial balance"),
      question("ledger journal", "The double entries, as a journal for hledger", "> market.journal", {on},
               do_ledger<ledger_journal>)
          .giving(Gives::text),
  };
}

}  // namespace tuos
