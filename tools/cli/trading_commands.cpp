// Commands about what happens before billing: the register, metering, declarations, offers and claims.

#include "tools/app/trading/claims.hpp"
#include "tools/app/trading/declaration_replies.hpp"
#include "tools/app/trading/metering.hpp"
#include "tools/app/trading/must_run.hpp"
#include "tools/app/trading/offers.hpp"
#include "tools/app/trading/register_changes.hpp"
#include "tools/app/trading/register_listing.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

template <Report (*list)(const Reference&, Date)>
Report registered(const Arguments& given) {
  const Date day = given.date("--day").value_or(given.settings().at.date());
  return list(given.open(Access::read).view().reference(), day);
}

template <Report (*answer)(const LogView&, const NodeScope&)>
Report about_nodes(const Arguments& given) {
  const NodeScope scope{given.days(), given.text("--node")};
  return answer(given.open(Access::read).view(), scope);
}

std::optional<IntervalRange> intervals_of(const Arguments& given) {
  if (given.has("--from") != given.has("--to")) throw UsageError("--from and --to go together");
  if (!given.has("--from")) return std::nullopt;
  const IntervalRange range{*given.interval("--from"), *given.interval("--to")};
  if (range.last < range.first) throw UsageError("--to is before --from");
  return range;
}

Report substitute(const Arguments& given) {
  const SubstitutionRequest request{{given.days(), given.text("--node")},
                                    given.choice<Substitute>("--method").value_or(Substitute::schedule),
                                    intervals_of(given),
                                    given.text("--reason")};
  if (request.replaced && request.scope.node.empty()) throw UsageError("replacing readings needs --node");
  const DateRange days{request.scope.days.front(), request.scope.days.back()};
  if (request.replaced && !(days.contains(request.replaced->first.day) && days.contains(request.replaced->last.day))) {
    throw UsageError("--from and --to must lie within the period");
  }
  return substitute_readings(given.open(Access::write), request);
}

template <EventType type>
Report reply(const Arguments& given) {
  const Date day = *given.date("--day");
  return reply_to_declaration(given.open(Access::write), type, {given.text("--seller"), given.text("--buyer")}, day,
                              given.text("--reason"));
}

Report declarations(const Arguments& given) {
  const std::vector<Date> days = given.days();
  return list_declarations(given.open(Access::read).view(), days);
}

Report offers(const Arguments& given) {
  const Interval interval = *given.interval("TIME");
  return offers_in_force(given.open(Access::read).view(), interval, given.text("--node"));
}

Report merit(const Arguments& given) {
  const Interval interval = *given.interval("TIME");
  const Product product = given.choice<Product>("--product").value_or(Product::energy);
  return merit_order(given.open(Access::read).view(), interval, product);
}

Report must_run(const Arguments& given) {
  const std::vector<Date> days = given.days();
  return list_must_run(given.open(Access::read).view(), days, given.settings().at.date());
}

template <EventType step>
Report review(const Arguments& given) {
  const Date day = *given.date("--day");
  return review_must_run(given.open(Access::write), step, given.text("NODE"), day, given.text("--reason"));
}

template <ClaimStage stage>
Report claim(const Arguments& given) {
  ClaimStep step{
      .claim = given.text("ID"), .stage = stage, .amount = given.money("--amount"), .reason = given.text("--reason")};
  if (stage == ClaimStage::filed) {
    step.terms = {given.text("--node"), *given.choice<ClaimKind>("--kind"), *intervals_of(given),
                  *given.money("--fuel"), *given.money("--om")};
  }
  step.rate = given.price("--rate");
  if (step.rate && step.amount) throw UsageError("give --amount or --rate, not both");
  if (const auto count = given.whole("--instalments", 1, 120); count > 1) step.instalments = static_cast<int>(*count);
  return take_claim_step(given.open(Access::write), step);
}

Report claims(const Arguments& given) {
  return list_claims(given.open(Access::read).view(), given.settings().at.date());
}

const Option period{"PERIOD", "", "A billing period, such as 2026-06", Arity::required};
const Option only_day{"--day", "DATE", "Only this trading day"};
const Option the_day{"--day", "DATE", "The trading day", Arity::required};
const Option only_node{"--node", "ID", "Only this node"};
const Option reason{"--reason", "TEXT", "Why", Arity::required};

std::vector<Command> claim_commands() {
  const Option node{"NODE", "", "The listed node", Arity::required};
  const Option id{"ID", "", "Your name for the claim", Arity::required};
  const std::string filing =
      R"(tuos claim file C-1 --node 06DAGITAB_G01 --kind must-run --from "2026-06-25 18:05" --to "2026-06-25 19:00" --fuel 900000 --om 40000)";
  return {
      {"must-run", "Review the must-run lists (Rules 3.5.13.1)", "tuos must-run list 2026-06"},
      {"must-run list",
       "Listed units, and where each review stands",
       "tuos must-run list 2026-06",
       {period, only_day},
       must_run},
      {"must-run contest",
       "Record that a member contests a list",
       "tuos must-run contest 06DAGITAB_G01 --day 2026-06-25 --reason \"It ran until 20:00\"",
       {node, the_day, reason},
       review<EventType::must_run_contest>},
      {"must-run uphold",
       "Rule that a contested list stands",
       "tuos must-run uphold 06DAGITAB_G01 --day 2026-06-25 --reason \"The dispatch log agrees\"",
       {node, the_day, reason},
       review<EventType::must_run_ruling>},
      {"claim", "Claims for additional compensation (APDM 4.2.3)", filing},
      {"claim file",
       "File a claim",
       filing,
       {id,
        {"--node", "ID", "The generator", Arity::required},
        {"--kind", "KIND", "intervention, must-run, constrained-on, substituted, capped, re-dispatch or displaced",
         Arity::required},
        {"--from", "TIME", "The end of the first interval", Arity::required},
        {"--to", "TIME", "The end of the last", Arity::required},
        {"--fuel", "PHP", "The cost of fuel", Arity::required},
        {"--om", "PHP", "Variable operation and maintenance", Arity::required},
        {"--amount", "PHP", "What is asked for (as much as the cap allows)"}},
       claim<ClaimStage::filed>},
      {"claim complete",
       "Record that its documents are complete",
       "tuos claim complete C-1",
       {id},
       claim<ClaimStage::complete>},
      {"claim approve",
       "Approve it",
       "tuos claim approve C-1 --amount 250000 --reason \"Invoices checked\"",
       {id,
        {"--amount", "PHP", "A lower amount"},
        {"--rate", "PHP", "A rate for each MWh beyond its contracts, in place of the costs"},
        {"--instalments", "N", "Over how many periods it is billed (1)"},
        reason},
       claim<ClaimStage::approved>},
      {"claim reject",
       "Reject it",
       "tuos claim reject C-1 --reason \"No invoices\"",
       {id, reason},
       claim<ClaimStage::rejected>},
      {"claim reopen",
       "Reopen a decided claim after a dispute (APDM 4.2.3.5)",
       "tuos claim reopen C-1 --reason \"The arbitrator's award\"",
       {id, reason},
       claim<ClaimStage::reopened>},
      {"claim list", "Every claim, its deadline and when it is billed", "tuos claim list", {}, claims},
  };
}

Report transfer(const Arguments& given) {
  const DateRange days{*given.date("--from"), given.date("--until").value_or(eternity)};
  if (days.to < days.from) throw UsageError("--until is before --from");
  return transfer_node(given.open(Access::write), given.text("NODE"), given.text("--to"), days, given.text("--reason"));
}

Report end_notice(const Arguments& given) {
  return end_pricing_error(given.open(Access::write), given.text("ID"), given.text("--reason"));
}

}  // namespace

std::vector<Command> register_change_commands() {
  const Option why{"--reason", "TEXT", "Why", Arity::required};
  const std::string ending = "tuos pricing-error end PEN-1 --reason \"The re-run changed nothing\"";
  return {{"register transfer",
           "Give a node another owner, and keep all else about it",
           "tuos register transfer 01TALA_L01 --to BANAAG --from 2026-06-26 --reason \"Sold\"",
           {{"NODE", "", "The node", Arity::required},
            {"--to", "ACCOUNT", "The new owner", Arity::required},
            {"--from", "DATE", "Its first day", Arity::required},
            {"--until", "DATE", "Its last day (none)"},
            why},
           transfer},
          {"pricing-error", "Act on a pricing error notice", ending},
          {"pricing-error end",
           "Decide that it ends with the prices as they are",
           ending,
           {{"ID", "", "The notice", Arity::required}, why},
           end_notice}};
}

std::vector<Command> trading_commands() {
  const Option on_day{"--day", "DATE", "As it stands on this day (the day of --at)"};
  const Option time{"TIME", "", "The end of an interval", Arity::required};
  const std::vector<Option> replying{{"--seller", "ID", "The seller's account", Arity::required},
                                     {"--buyer", "ID", "The buyer's account", Arity::required},
                                     the_day,
                                     {"--reason", "TEXT", "Why; needed for a late reply"}};
  std::vector<Command> commands{
      {"register", "Show the register or the rulebook on a day, or transfer a node",
       "tuos register nodes --day 2026-06-25"},
      {"register accounts",
       "Accounts, their members and their tax tags",
       "tuos register accounts",
       {on_day},
       registered<list_accounts>},
      {"register nodes",
       "Nodes, their owners, meters and zones",
       "tuos register nodes --day 2026-06-25",
       {on_day},
       registered<list_nodes>},
      {"register parameters",
       "The rulebook's values",
       "tuos register parameters",
       {on_day},
       registered<list_parameters>},
      {"meters", "Validate and substitute readings (Rules 4.9)", "tuos meters check 2026-06"},
      {"meters check",
       "Find gaps, spikes, and flows over capacity or far from schedule",
       "tuos meters check 2026-06",
       {period, only_day, only_node},
       about_nodes<check_meter_data>},
      {"meters substitute",
       "Record estimates for missing or wrong readings",
       "tuos meters substitute 2026-06 --method interpolate --reason \"Modem down\"",
       {period,
        only_day,
        only_node,
        {"--method", "NAME", "schedule, interpolate or previous-week (schedule)"},
        {"--from", "TIME", "Replace the node's readings from the interval that ends then"},
        {"--to", "TIME", "Up to the one that ends then"},
        reason},
       substitute},
      {"declaration", "Buyers' replies to contract declarations (Rules 3.13.1.1)", "tuos declaration list 2026-06"},
      {"declaration list",
       "Every submission, and whether it counts",
       "tuos declaration list 2026-06",
       {period, only_day},
       declarations},
      {"declaration confirm", "Confirm the latest declaration for a day",
       "tuos declaration confirm --seller AMIHAN --buyer BANAAG --day 2026-06-25", replying,
       reply<EventType::confirmation>},
      {"declaration nullify", "Void the declarations for a day",
       "tuos declaration nullify --seller AMIHAN --buyer BANAAG --day 2026-06-25", replying,
       reply<EventType::nullification>},
      {"offers", "Offers and bids in force", "tuos offers merit \"2026-06-25 18:05\""},
      {"offers show",
       "The offers in force in an interval",
       "tuos offers show \"2026-06-25 18:05\" --node 01AMIHAN_G01",
       {time, only_node},
       offers},
      {"offers merit",
       "The merit order of an interval",
       "tuos offers merit \"2026-06-25 18:05\"",
       {time, {"--product", "NAME", "energy, bid, Ru, Rd, Fr or Dr (energy)"}},
       merit},
      {"dispatch",
       "Metered output against schedules and instructions",
       "tuos dispatch 2026-06 --day 2026-06-25",
       {period, only_day, only_node},
       about_nodes<dispatch_report>},
  };
  for (Command& each : claim_commands()) commands.push_back(std::move(each));
  return commands;
}

}  // namespace tuos
