// The must-run lists, and claims for additional compensation.
#include "tools/app/operations/subjects.hpp"
#include "tools/app/trading/claims.hpp"
#include "tools/app/trading/must_run.hpp"

namespace tuos {
namespace {

Reply do_must_run_list(const Call& call) {
  const std::vector<Date> days = call.days();
  return list_must_run(call.view(), days, call.at().date());
}

template <EventType review>
Reply do_must_run_review(const Call& call) {
  return review_must_run(call.session(), review, call.text("node"), *call.date("day"), call.text("reason"));
}

template <ClaimStage stage>
Reply do_claim(const Call& call) {
  ClaimStep taken{
      .claim = call.text("claim"), .stage = stage, .amount = call.money("amount"), .reason = call.text("reason")};
  if (stage == ClaimStage::filed) {
    taken.terms = {call.text("node"), *call.choice<ClaimKind>("kind"), *intervals_of(call), *call.money("fuel"),
                   *call.money("om")};
  }
  taken.rate = call.price("rate");
  if (const auto count = call.whole("instalments"); count > 1) taken.instalments = static_cast<int>(*count);
  return take_claim_step(call.session(), taken);
}

Reply do_claim_list(const Call& call) { return list_claims(call.view(), call.at().date()); }

}  // namespace

std::vector<Operation> claim_operations() {
  const auto reviewing = {argument("node", Takes::id, "The listed node"),
                          option("day", Takes::date, "The trading day").required(), usual::reason};
  constexpr Field id = argument("claim", Takes::id, "Your name for the claim").called("ID").like("C-1");
  return {
      group("must-run", "Review the must-run lists (Rules 3.5.13.1)"),
      question("must-run list", "Listed units, and where each review stands", "2026-06",
               {usual::period, usual::only_day}, do_must_run_list),
      step("must-run contest", "Record that a member contests a list",
           R"(06DAGITAB_G01 --day 2026-06-25 --reason "It ran until 20:00")", reviewing,
           do_must_run_review<EventType::must_run_contest>),
      step("must-run uphold", "Rule that a contested list stands",
           R"(06DAGITAB_G01 --day 2026-06-25 --reason "The dispatch log agrees")", reviewing,
           do_must_run_review<EventType::must_run_ruling>),
      group("claim", "Claims for additional compensation (APDM 4.2.3)"),
      step(
          "claim file", "File a claim",
          R"(C-1 --node 06DAGITAB_G01 --kind must-run --from "2026-06-25 18:05" --to "2026-06-25 19:00" --fuel 900000 --om 40000)",
          {id, option("node", Takes::id, "The generator").required(),
           one_of<ClaimKind>("kind", "What it is for").called("KIND").required(),
           option("from", Takes::interval, "The end of the first interval").required(),
           option("to", Takes::interval, "The end of the last").required(),
           option("fuel", Takes::pesos, "The cost of fuel").required(),
           option("om", Takes::pesos, "Variable operation and maintenance").required(),
           option("amount", Takes::pesos, "What is asked for (as much as the cap allows)")},
          do_claim<ClaimStage::filed>),
      step("claim complete", "Record that a claim's documents are complete", "C-1", {id},
           do_claim<ClaimStage::complete>),
      step("claim approve", "Approve a claim", R"(C-1 --amount 250000 --reason "Invoices checked")",
           {id, option("amount", Takes::pesos, "A lower amount").without("rate"),
            option("rate", Takes::price, "A rate for each MWh beyond its contracts, in place of the costs"),
            option("instalments", Takes::number, "Over how many periods it is billed (1)").up_to(120), usual::reason},
           do_claim<ClaimStage::approved>),
      step("claim reject", "Reject a claim", R"(C-1 --reason "No invoices")", {id, usual::reason},
           do_claim<ClaimStage::rejected>),
      step("claim reopen", "Reopen a decided claim after a dispute (APDM 4.2.3.5)",
           R"(C-1 --reason "The arbitrator's award")", {id, usual::reason}, do_claim<ClaimStage::reopened>),
      question("claim list", "Every claim, its deadline and when it is billed", "", {}, do_claim_list),
  };
}

}  // namespace tuos
