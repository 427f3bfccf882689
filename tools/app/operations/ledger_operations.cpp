// Who owes and is owed what.
#include "domain/advice.hpp"
#include "tools/app/accounts/closing.hpp"
#include "tools/app/accounts/general_ledger.hpp"
#include "tools/app/accounts/member_accounts.hpp"
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

LedgerTime ledger_time(const Call& call) {
  const auto stood = call.moment("on", 86'399);
  return {.at = stood.value_or(call.at()), .as_it_stood = stood.has_value()};
}

Reply beside_the_close(const Call& call, Report report) {
  if (call.has("on")) report.warn(differences_from_close(call.view(), ledger_time(call).at.date()));
  return report;
}

template <Report (*answer)(const LogView&, const LedgerTime&)>
Reply do_ledger(const Call& call) {
  return beside_the_close(call, answer(call.view(), ledger_time(call)));
}

template <Report (*answer)(const LogView&, const std::string&, const LedgerTime&)>
Reply do_member_ledger(const Call& call) {
  return beside_the_close(call, answer(call.view(), call.member(), ledger_time(call)));
}

/// The route has always given text.
Reply do_journal(const Call& call) {
  return call.visitor != nullptr || call.for_people ? do_ledger<ledger_journal>(call)
                                                    : do_ledger<ledger_journal_rows>(call);
}

/// With neither end it is this month so far.
DateRange days_asked(const Call& call, Reply& reply) {
  const Date to = call.has("to") ? *call.date("to") : std::max(call.at().date(), call.date("from").value_or(dawn));
  const DateRange days{call.date("from").value_or(calendar_days(calendar_month(to)).from), to};
  reply.assumed = {{"from", days.from.text()}, {"to", days.to.text()}};
  return days;
}

Reply do_ledger_entries(const Call& call) {
  Reply reply;
  reply.report = list_journal_rows(call.view(), days_asked(call, reply), call.at());
  return reply;
}

Document account_asked(const Call& call, Reply& reply) {
  if (call.member().empty()) throw UsageError("say whose account, with {}", input("member"));
  return statement_of_account(call.view(), call.member(), days_asked(call, reply), call.at());
}

Reply do_account_statement(const Call& call) {
  Reply reply;
  const Document document = account_asked(call, reply);
  reply.report = document.body;
  reply.headline = document.headline;
  std::vector<Input> which = reply.assumed;
  which.emplace_back("member", call.member());
  reply.links = {{"Download as PDF", "/ledger/statement/pdf", which}};
  if (!call.has("out")) return reply;
  save_file(call.text("out"), pdf_of(document));
  reply.report.say("Wrote " + call.text("out") + ".");
  return reply;
}

Reply do_account_pdf(const Call& call) {
  Reply reply;
  reply.report.document = pdf_of(account_asked(call, reply));
  reply.file_name =
      fmt::format("{}-account-{}-to-{}.pdf", call.member(), reply.assumed[0].value, reply.assumed[1].value);
  return reply;
}

Reply do_ledger_page(const Call& call) {
  return call.member().empty() ? do_ledger<ledger_balances>(call) : do_member_ledger<member_history>(call);
}

Reply do_payments(const Call& call) { return list_payments(call.view(), call.member()); }

}  // namespace

std::vector<Operation> ledger_operations() {
  constexpr Field on = usual::stood_on;
  constexpr Field from = option("from", Takes::date, "The first day (that of the month)").like("2026-07-01");
  constexpr Field to = option("to", Takes::date, "The last day (today)").like("2026-07-31");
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
      question("ledger journal", "The double entries, as a journal for hledger", "> market.journal", {on}, do_journal)
          .giving(Gives::text),
      question("ledger entries", "The journal as rows for an accounting system, by posting date",
               "--from 2026-07-01 --to 2026-07-31 --format csv", {from, to}, do_ledger_entries)
          .titled("Journal rows"),
      question("ledger statement", "A member's statement of account, with what it is to pay by when",
               "BANAAG --from 2026-07-01 --to 2026-07-31 --out july.pdf",
               {usual::member, from, to, option("out", Takes::file, "Write it as a PDF")}, do_account_statement)
          .titled("Statement of account")
          .open_to(OpenTo::members),
      page("ledger statement pdf", "A statement of account as a PDF", {usual::member, from, to}, do_account_pdf)
          .giving(Gives::file)
          .titled("Statement of account as PDF")
          .open_to(OpenTo::members),
  };
}

}  // namespace tuos
