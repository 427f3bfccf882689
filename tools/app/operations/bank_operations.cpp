// The bank.

#include "domain/advice.hpp"
#include "tools/app/bank/bank_reports.hpp"
#include "tools/app/bank/matching.hpp"
#include "tools/app/import/bank_statements.hpp"
#include "tools/app/operations/call.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

Reply do_bank_show(const Call& call) {
  return show_bank_file(call.text("file"), call.text("layout"),
                        {.encoding = call.text("encoding"),
                         .date_order = call.choice<DateOrder>("date_order"),
                         .decimal_mark = call.choice<DecimalMark>("decimal")});
}

Reply with_bank_links(Reply reply) {
  reply.links = {{"In suspense", "/bank/entries", {{"unmatched"}}},
                 {"Reconciliation", "/bank/reconcile"},
                 {"Statements", "/bank/statements"},
                 {"Accounts", "/bank/accounts"},
                 {"Upload a statement", "/uploads"}};
  return reply;
}

Reply do_bank_entries(const Call& call) {
  return with_bank_links(list_bank_entries(call.view(), call.has("unmatched")));
}
Reply do_bank_entry(const Call& call) { return bank_entry_page(call.view(), *call.whole("entry")); }
Reply do_bank_statements(const Call& call) { return with_bank_links(list_bank_statements(call.view())); }
Reply do_bank_accounts(const Call& call) { return list_bank_accounts(call.view(), call.member(), call.at().date()); }

Reply do_bank_reconcile(const Call& call) {
  return with_bank_links(reconcile_bank(call.view(), call.has("on") ? *call.date("on") : call.at().date()));
}

Reply do_bank_match(const Call& call) {
  const auto ways =
      std::ranges::count_if(name_list("member", "record", "payout", "as"), [&](auto each) { return call.has(each); });
  if (ways != 1)
    throw UsageError("say what the entry is, with one of {}, {}, {} and {}", input("member"), input("record"),
                     input("payout"), input("as"));
  MatchRequest request{.entry = *call.whole("entry"),
                       .member = call.text("member"),
                       .security = call.text("security"),
                       .payout = call.whole("payout"),
                       .as = call.choice<MatchedAs>("as"),
                       .amount = call.money("amount"),
                       .reason = call.text("reason")};
  for (const Arguments& one : call.each("record")) request.records.push_back(*one.whole("record"));
  return with_bank_links(match_entry(call.session(), request));
}

Reply do_bank_rematch(const Call& call) { return with_bank_links(match_again(call.session())); }
Reply do_bank_unmatch(const Call& call) {
  return with_bank_links(unmatch_entry(call.session(), *call.whole("entry"), call.text("reason")));
}

}  // namespace

std::vector<Operation> bank_operations() {
  constexpr Field entry = argument("entry", Takes::position, "The entry's number").called("ENTRY").like("1502");
  constexpr Field as{.name = "as",
                     .takes = Takes::choice,
                     .help = "It is no member's: a bank charge, bank interest, the operator's own money, or a transfer",
                     .choices = std::span(all_names<MatchedAs>).first(all_names<MatchedAs>.size() - 1)};
  return {
      group("bank", "The bank's statements, and what their entries are"),
      question("bank show", "A bank statement's booked entries, with no database; exits 3 if they do not add up",
               "july.xml",
               {argument("file", Takes::file, "camt.053, MT940, CSV or a workbook"),
                option("layout", Takes::file, "A Bank layouts file, for a bank's own table"), usual::encoding,
                usual::date_order, usual::decimal},
               do_bank_show),
      question("bank entries", "The bank's entries, and what each is matched to", "--unmatched",
               {flag("unmatched", "Only those in suspense, with a suggestion for each")}, do_bank_entries)
          .totalled("amount in_suspense"),
      page("bank entry", "One entry, its matches and their grounds", {entry}, do_bank_entry),
      step("bank match", "Say what an entry in suspense is, or a part of it", "1502 --member BANAAG --amount 250000",
           {entry, option("member", Takes::member, "It is this member's payment"),
            option("security", Takes::reference, "It is the member's new cash security, with this id").with("member"),
            option("record", Takes::position, "It shows this event of the books, or if it runs the other way undoes it")
                .repeated(),
            option("payout", Takes::position, "Likewise for all the lines of this payment list"), as,
            usual::amount.optional().saying("Only this much of it (all that is left)"), usual::reason.optional()},
           do_bank_match)
          .beside("/bank/entry")
          .titled("Match an entry"),
      step("bank unmatch", "Withdraw an entry's matches, and the receipts that they made",
           R"(1502 --reason "Another member's")", {entry, usual::reason}, do_bank_unmatch)
          .beside("/bank/entry")
          .titled("Withdraw a match"),
      step("bank rematch", "Match what has become certain, as after a payer's account is registered", "", {},
           do_bank_rematch)
          .titled("Match again"),
      question("bank reconcile", "The bank's balance against the books', item by item; exits 3 if one is unexplained",
               "--on 2026-07-31", {option("on", Takes::date, "At the end of this day (today)").like("2026-07-31")},
               do_bank_reconcile)
          .titled("Bank reconciliation"),
      question("bank statements", "The statements that are recorded, and any that are missing", "", {},
               do_bank_statements),
      question("bank accounts", "The register of bank accounts, with each member's payment reference", "BANAAG",
               {usual::any_member}, do_bank_accounts)
          .open_to(OpenTo::members),
  };
}

}  // namespace tuos
