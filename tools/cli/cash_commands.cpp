// Commands about collection, payout, security and notices.

#include "tools/app/cash/collection.hpp"
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/prudential/exposure.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/app/prudential/securities.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

Money positive_amount(const Arguments& given) {
  const Money amount = *given.money("--amount");
  if (amount.zero()) throw UsageError("--amount must be more than zero");
  return amount;
}

std::string reference_of(const Arguments& given) {
  if (const std::string fault = fault_in_id(given.text("--reference")); !fault.empty())
    throw UsageError("--reference {}", fault);
  return given.text("--reference");
}

Report payout(const Arguments& given) {
  const RunId run = *given.run("RUN");
  const bool dry_run = given.has("--dry-run");
  if (dry_run && given.has("--out")) throw UsageError("a dry run writes no payment list");
  return pay_out(given.open(dry_run ? Access::read : Access::write), run, dry_run, given.text("--out"));
}

Report reverse(const Arguments& given) {
  return reverse_payment(given.open(Access::write), given.text("REFERENCE"), given.text("--reason"));
}

Report funds(const Arguments& given) {
  const Funding funding{reference_of(given), *given.run("RUN"), positive_amount(given)};
  return record_funds(given.open(Access::write), funding, given.text("--reason"));
}

Report defer(const Arguments& given) {
  const DeferralRequest request{.run = *given.run("RUN"),
                                .members = given.list("--member"),
                                .first_due = *given.date("--first-due"),
                                .instalments = static_cast<int>(given.whole("--instalments", 1, 120).value_or(1)),
                                .waives_interest = given.has("--waive-interest"),
                                .reason = given.text("--reason")};
  return defer_payment(given.open(Access::write), request);
}

Report refund(const Arguments& given) {
  const Refund refunded{
      .reference = reference_of(given), .member = given.text("MEMBER"), .amount = positive_amount(given)};
  return refund_prepayment(given.open(Access::write), refunded, given.text("--reason"));
}

Report reprint(const Arguments& given) {
  const RunId run = *given.run("RUN");
  const auto batch = given.whole("--payout", 1);
  return reprint_payment_list(given.open(Access::read).view(), run, batch, given.text("--out"));
}

Report returned(const Arguments& given) {
  return return_payout(given.open(Access::write), given.text("REFERENCE"), given.text("--reason"));
}

template <EventType type>
Report relief(const Arguments& given) {
  const Relief asked{.reference = reference_of(given),
                     .run = *given.run("RUN"),
                     .member = given.text("--member"),
                     .amount = given.has("--amount") ? positive_amount(given) : Money{}};
  return relieve(given.open(Access::write), type, asked, given.text("--reason"));
}

LedgerTime ledger_time(const Arguments& given) {
  if (!given.has("--on")) return {given.settings().at};
  if (given.has("--at")) throw UsageError("give --on or --at, not both");
  const auto day = Date::parse(given.text("--on"));
  return {.at = day ? Moment::of(*day, 86'399) : *given.moment("--on"), .as_it_stood = true};
}

template <Report (*answer)(const LogView&, const LedgerTime&)>
Report of_ledger(const Arguments& given) {
  const LedgerTime time = ledger_time(given);
  return answer(given.open(Access::read).view(), time);
}

template <Report (*answer)(const LogView&, const std::string&, const LedgerTime&)>
Report of_member(const Arguments& given) {
  const LedgerTime time = ledger_time(given);
  return answer(given.open(Access::read).view(), given.text("MEMBER"), time);
}

Report prudential(const Arguments& given) {
  if (!given.has("MEMBER")) return prudential_report(given.open(Access::read).view(), given.settings().at);
  return explain_prudential(given.open(Access::read).view(), given.text("MEMBER"), given.settings().at);
}

Report exposure(const Arguments& given) {
  return exposure_report(given.open(Access::read).view(), given.text("MEMBER"), given.settings().at);
}

Report securities(const Arguments& given) {
  return list_securities(given.open(Access::read).view(), given.settings().at.date());
}

template <Move move>
Report security(const Arguments& given) {
  const SecurityMove moved{reference_of(given),    given.text("ID"),         "", move,
                           positive_amount(given), given.has("--contingent")};
  return move_security(given.open(Access::write), moved, given.text("--reason"));
}

Report notices(const Arguments& given) {
  const bool issuing = given.has("--issue");
  if (issuing && given.has("--all")) throw UsageError("give --issue or --all, not both");
  const NoticeChoice choice{given.text("--member"), given.choice<NoticeKind>("--kind"),
                            given.choice<Delivery>("--delivery").value_or(Delivery::hand),
                            issuing ? letter_folder(given) : given.text("--out")};
  return issuing ? issue_notices(given.open(Access::write), choice)
                 : list_notices(given.open(Access::read), choice, given.has("--all"));
}

const Option member{"MEMBER", "", "A member", Arity::required};
const Option any_member{"MEMBER", "", "Only this member"};
const Option grounds{"--reason", "TEXT", "Why", Arity::required};
const Option amount{"--amount", "PHP", "The amount", Arity::required};
const Option reference{"--reference", "TEXT", "The bank's reference; one that is seen twice counts once",
                       Arity::required};

}  // namespace

std::vector<Command> cash_commands() {
  const Option run{"RUN", "", "A final or an adjustment", Arity::required};
  const std::vector<Option> relieving{
      run,
      {"--member", "ID", "The member", Arity::required},
      {"--amount", "PHP", "How much (all)"},
      {"--reference", "TEXT", "The decision's reference; one that is seen twice counts once", Arity::required},
      grounds};
  return {
      {"payout",
       "Pay out what a run's period has collected, sharing any shortfall",
       "tuos payout 2026-06-F --out bank.csv",
       {run,
        {"--out", "FILE", "Write the payment list for the bank"},
        {"--dry-run", "", "Only show what would be paid", Arity::flag}},
       payout},
      {"payment", "Record what became of a payment, in or out",
       "tuos payment reverse BANK-17 --reason \"Cheque returned\""},
      {"payment reverse",
       "Record that the bank took back a member's payment",
       "tuos payment reverse BANK-17 --reason \"Cheque returned\"",
       {{"REFERENCE", "", "The payment's bank reference", Arity::required}, grounds},
       reverse},
      {"payment refund",
       "Record that a prepayment was given back",
       "tuos payment refund BANAAG --amount 9000 --reference OUT-4 --reason \"Paid twice\"",
       {member, amount, reference, grounds},
       refund},
      {"payment list",
       "List a run's payouts, or reprint the payment list of one; pays nothing",
       "tuos payment list 2026-06-F --payout 1502 --out copy.csv",
       {run, {"--payout", "N", "Which, if it has several"}, {"--out", "FILE", "Write the list"}},
       reprint},
      {"payment returned",
       "Record that the bank sent a payout back, so that it is owed again",
       "tuos payment returned 2026-06-F-1502 --reason \"Account closed\"",
       {{"REFERENCE", "", "Its reference in the payment list", Arity::required}, grounds},
       returned},
      {"funds",
       "Record other funds for a run's shortfall (Rules 3.14.7(c))",
       "tuos funds 2026-06-F --amount 500000 --reference F-1 --reason \"Board resolution\"",
       {run, amount, reference, grounds},
       funds},
      {"defer",
       "Defer or spread members' debts, as the regulator orders",
       "tuos defer 2026-06-F --member BANAAG --first-due 2026-08-25 --instalments 3 --reason \"ERC order\"",
       {run,
        {"--member", "ID", "A member; may be repeated", Arity::one_or_more},
        {"--first-due", "DATE", "The first instalment's day", Arity::required},
        {"--instalments", "N", "How many, a month apart (1)"},
        {"--waive-interest", "", "The order waives the interest that has already run", Arity::flag},
        grounds},
       defer},
      {"waive", "Waive a member's default interest on a run's period",
       "tuos waive 2026-06-F --member BANAAG --reference W-1 --reason \"The bank's outage\"", relieving,
       relief<EventType::waiver>},
      {"write-off", "Write off a member's debt on a run's period, at its creditors' cost",
       "tuos write-off 2026-06-F --member TALA --reference W-2 --reason \"Wound up\"", relieving,
       relief<EventType::write_off>},
  };
}

std::vector<Command> ledger_commands() {
  const Option on{"--on", "DATE", "As it stood at the end of that day, or at that time, on the facts now known"};
  return {
      {"ledger", "Who owes and is owed what", "tuos ledger balances"},
      {"ledger balances",
       "Each member's debt, prepayment and credit",
       "tuos ledger balances",
       {on},
       of_ledger<ledger_balances>},
      {"ledger ageing",
       "Every open debt, by age",
       "tuos ledger ageing --on 2026-07-31",
       {on},
       of_ledger<ledger_ageing>},
      {"ledger history",
       "A member's account, entry by entry",
       "tuos ledger history BANAAG",
       {member, on},
       of_member<member_history>},
      {"ledger debtors",
       "Who still owes each seller what",
       "tuos ledger debtors AMIHAN",
       {any_member, on},
       of_member<who_owes>},
      {"ledger held", "What the regulator's orders hold, by account", "tuos ledger held", {on}, of_ledger<ledger_held>},
      {"ledger trial",
       "The balance of each of the operator's accounts",
       "tuos ledger trial",
       {on},
       of_ledger<trial_balance>},
      {"ledger journal",
       "The double entries, as a journal for hledger",
       "tuos ledger journal > market.journal",
       {on},
       of_ledger<ledger_journal>},
  };
}

std::vector<Command> prudential_commands() {
  const Option letters{"--out", "DIR", "Where letters go (notices)"};
  const std::vector<Option> moving{
      {"ID", "", "The security", Arity::required}, amount, reference, {"--reason", "TEXT", "Why"}};
  std::vector<Option> drawing = moving;
  drawing.push_back({"--contingent", "", "Also for what a member in default owes and is not yet due", Arity::flag});
  return {
      {"prudential",
       "Every member's position against its security, or one explained",
       "tuos prudential --at 2026-07-03",
       {any_member},
       prudential},
      {"exposure",
       "Exposure by day, with trading that is not yet billed",
       "tuos exposure BANAAG",
       {any_member},
       exposure},
      {"notices",
       "Margin calls and the other notices that are due",
       "tuos notices --issue",
       {{"--issue", "", "Record each once, and write its letter", Arity::flag},
        {"--all", "", "List every notice ever issued", Arity::flag},
        {"--member", "ID", "Only this member"},
        {"--kind", "KIND", "Only this kind"},
        {"--delivery", "HOW", "hand, email, mail-cbd or mail, which decides the day of receipt (hand)"},
        letters},
       notices},
      {"security", "Securities that members have posted", "tuos security list"},
      {"security list", "Each with its value and state", "tuos security list", {}, securities},
      {"security interest", "Add the interest that it has earned",
       "tuos security interest S-1 --amount 1520.40 --reference INT-7", moving, security<Move::interest>},
      {"security draw", "Draw on it for what is overdue (Rules 3.15.6)",
       "tuos security draw S-1 --amount 250000 --reference DRAW-1", drawing, security<Move::drawdown>},
      {"security restore",
       "Put a prepayment back into what was drawn",
       "tuos security restore S-1 --amount 250000 --reference BACK-1 --reason \"It had paid\"",
       {moving.front(), amount, reference, grounds},
       security<Move::restoration>},
      {"security refund", "Give some of it back (Rules 3.15.7)",
       "tuos security refund S-1 --amount 100000 --reference REF-1", moving, security<Move::refund>},
  };
}

}  // namespace tuos
