// Collecting and paying out.
#include "tools/app/cash/collection.hpp"
#include "tools/app/cash/payment_files.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

Reply do_payout(const Call& call) {
  const RunId run = *call.run();
  Reply reply = pay_out(call.session(), run, call.text("out"));
  if (call.visitor == nullptr) return reply;
  const LogView after = call.session().view();
  reply.links = {{"All payouts and their lists", "/payouts"}};
  for (const Timed<Payout>& each : after.cash().payouts) {
    if (each.batch > call.view().position() && each.run == run)
      reply.links = {{"The payment list for the bank", "/payout/list", {{"run", run.text()}, {"payout", each.batch}}}};
  }
  return reply;
}

Reply do_payout_list(const Call& call) {
  if (call.is_on_page() && call.has("payout")) return payout_page(call.look(), *call.run(), *call.whole("payout"));
  return reprint_payment_list(call.view(), *call.run(), call.whole("payout"), call.text("out"));
}

Reply do_payouts(const Call& call) { return payout_list(call.look()); }

Reply do_payment_file(const Call& call) {
  const Position batch = *call.whole("batch");
  Reply reply;
  reply.file_name = payment_file_id(batch) + ".xml";
  reply.report.document = payment_file_bytes(call.view(), batch, reply.file_name);
  return reply;
}

Reply do_payout_sent(const Call& call) { return record_lists_sent(call.session(), *call.run(), call.whole("payout")); }

template <Report (*undo)(const Session&, const std::string&, const std::string&)>
Reply do_take_back(const Call& call) {
  return undo(call.session(), call.text("reference"), call.text("reason"));
}

Reply do_refund(const Call& call) {
  const Refund refund{
      .reference = call.text("reference"), .member = call.text("member"), .amount = *call.money("amount")};
  Reply reply = refund_prepayment(call.session(), refund, call.text("reason"), call.text("out"));
  reply.links = {{"All payouts and refunds, with their files", "/payouts"}};
  return reply;
}

Reply do_funds(const Call& call) {
  return record_funds(call.session(), {call.text("reference"), *call.run(), *call.money("amount")},
                      call.text("reason"));
}

Reply do_defer(const Call& call) {
  return defer_payment(call.session(), {.run = *call.run(),
                                        .members = call.list("member"),
                                        .first_due = *call.date("first_due"),
                                        .instalments = static_cast<int>(call.whole("instalments").value_or(1)),
                                        .waives_interest = call.has("waive_interest"),
                                        .reason = call.text("reason")});
}

template <EventType type>
Reply do_relieve(const Call& call) {
  const Relief asked{.reference = call.text("reference"),
                     .run = *call.run(),
                     .member = call.text("member"),
                     .amount = call.money("amount").value_or(Money{})};
  return relieve(call.session(), type, asked, call.text("reason"));
}

}  // namespace

std::vector<Operation> cash_operations() {
  constexpr Field member = option("member", Takes::member, "The member").required();
  const auto relieving = {usual::payable_run, member, usual::amount.optional().saying("How much (all)"),
                          usual::reference.saying("The decision's reference; one that is seen twice counts once"),
                          usual::reason};
  return {
      step("payout", "Pay out what a run's period has collected, sharing any shortfall", "2026-06-F --out bank.csv",
           {usual::payable_run, usual::bank_file}, do_payout)
          .titled("Pay out")
          .previewed("Preview of a payout"),
      question("payout list", "List a run's payouts, or reprint the payment list of one; pays nothing",
               "2026-06-F --payout 1502 --out copy.csv",
               {usual::payable_run, option("payout", Takes::number, "Which, if it has several").like("1502"),
                option("out", Takes::file, "Write the list: pain.001 if the name ends in .xml, or else CSV")},
               do_payout_list)
          .titled("Payment lists")
          .totalled("amount")
          .formerly("payment list"),
      page("payouts", "Every payout, and whether the bank has its list", {}, do_payouts).totalled("amount"),
      page("payout file", "A payout or a refund as a pain.001 file for the bank",
           {argument("batch", Takes::position, "The payout's number, or the refund's batch").like("1502")},
           do_payment_file)
          .giving(Gives::file)
          .titled("Payment file"),
      step("payout sent", "Record that the bank has a payout's payment list", "2026-06-F --payout 1502",
           {usual::payable_run, option("payout", Takes::number, "Which (all of the run's so far)").like("1502")},
           do_payout_sent)
          .titled("Record a list as sent"),
      step("payout returned", "Record that the bank sent back a payout or a refund",
           R"(2026-06-F-1502 --reason "Account closed")",
           {argument("reference", Takes::id, "The reference in the payment list, or the refund's")
                .like("2026-06-F-1502"),
            usual::reason},
           do_take_back<return_payout>)
          .titled("Record a returned payout")
          .formerly("payment returned"),
      group("payment", "Record what became of a member's payment"),
      step("payment reverse", "Record that the bank took back a member's payment",
           R"(BANK-17 --reason "Cheque returned")",
           {argument("reference", Takes::id, "The payment's bank reference").like("BANK-17"), usual::reason},
           do_take_back<reverse_payment>)
          .titled("Record a reversed payment"),
      step("payment refund", "Record that a prepayment was given back",
           R"(BANAAG --amount 9000 --reference OUT-4 --reason "Paid twice")",
           {usual::member, usual::amount, usual::reference, usual::reason, usual::bank_file}, do_refund)
          .titled("Refund a prepayment"),
      step("funds", "Record other funds for a run's shortfall (Rules 3.14.7(c))",
           R"(2026-06-F --amount 500000 --reference F-1 --reason "Board resolution")",
           {usual::payable_run, usual::amount, usual::reference, usual::reason}, do_funds)
          .titled("Record other funds"),
      step("defer", "Defer or spread members' debts, as the regulator orders",
           R"(2026-06-F --member BANAAG --first-due 2026-08-25 --instalments 3 --reason "ERC order")",
           {usual::payable_run, member.saying("A member").repeated(),
            option("first_due", Takes::date, "The first instalment's day").required(),
            option("instalments", Takes::number, "How many instalments, a month apart (1)").up_to(120),
            flag("waive_interest", "The order waives the interest that has already run"), usual::reason},
           do_defer),
      step("waive", "Waive a member's default interest on a run's period",
           R"(2026-06-F --member BANAAG --reference W-1 --reason "The bank's outage")", relieving,
           do_relieve<EventType::waiver>),
      step("write-off", "Write off a member's debt on a run's period; its creditors bear it until it is recovered",
           R"(2026-06-F --member TALA --reference W-2 --reason "Wound up")", relieving,
           do_relieve<EventType::write_off>),
  };
}

}  // namespace tuos
