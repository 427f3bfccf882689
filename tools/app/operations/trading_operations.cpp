// Readings, declarations and offers.
#include <ranges>

#include "projections/declarations.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/trading/declaration_replies.hpp"
#include "tools/app/trading/metering.hpp"
#include "tools/app/trading/offers.hpp"
#include "tools/app/trading/quantities.hpp"

namespace tuos {
namespace {

NodeScope node_scope(const Call& call) { return {call.days(), call.text("node")}; }

Reply do_meters_check(const Call& call) {
  Report report = check_meter_data(call.view(), node_scope(call));
  if (call.visitor == nullptr) return report;
  Table& table = report.data;
  table.drop_rows([&](const auto& row) {
    const Moment end = Moment::parse(row[table.index_of("first_interval_end")]).value();
    return !call.visitor->viewer.sees_node(row[table.index_of("node")], Interval::ending(end).value().day);
  });
  Reply reply = listing(table, "The readings for " + days_text(call.days()) + " pass every check.");
  reply.assumed = {{"period", Period::containing(call.days().front()).text()}};
  return reply;
}

/// Those asked for, or else the days of the latest period that has any such events.
std::vector<Date> days_with(const Call& call, const std::vector<EventType>& types) {
  if (call.has("day") || call.has("period")) return call.days();
  const std::vector<Period> periods = call.view().source().periods(call.view().position());
  for (const Period period : std::views::reverse(periods)) {
    bool found = false;
    call.log().scan(
        {.up_to = call.view().position(), .days = period.range(), .types = type_names(types), .without_blocks = true},
        [&](const Event&) { found = true; }, 1);
    if (found) return period.days();
  }
  return call.days();
}

Reply about_days(Report report, const std::vector<Date>& days) {
  Reply reply = std::move(report);
  reply.assumed = {{"period", Period::containing(days.front()).text()}};
  return reply;
}

Reply do_readings(const Call& call) {
  const std::vector<Date> days = days_with(call, {EventType::readings, EventType::shared_meter});
  return about_days(show_readings(call.view(), call.viewer(), days, call.text("node")), days);
}

Reply do_contracts(const Call& call) {
  const std::vector<Date> days = days_with(call, {EventType::contract, EventType::declaration});
  return about_days(show_contracts(call.view(), call.viewer(), days, {call.text("seller"), call.text("buyer")}), days);
}

Reply do_meters_compare(const Call& call) { return dispatch_report(call.view(), node_scope(call)); }

Reply do_substitute(const Call& call) {
  const SubstitutionRequest request{node_scope(call), call.choice<Substitute>("method"), intervals_of(call),
                                    call.text("reason")};
  if (request.replaced && request.scope.node.empty()) throw UsageError("replacing readings needs {}", input("node"));
  const DateRange days{request.scope.days.front(), request.scope.days.back()};
  if (request.replaced && !(days.contains(request.replaced->first.day) && days.contains(request.replaced->last.day)))
    throw UsageError("{} and {} must lie within the period", input("from"), input("to"));
  return substitute_readings(call.session(), request);
}

/// A page that is asked about no days has this period's, and every other day that can still be answered.
std::vector<Date> days_of_declarations(const Call& call) {
  std::vector<Date> days = call.days();
  if (!call.is_on_page() || call.has("day") || call.has("period")) return days;
  const Date today = call.at().date();
  std::set<Date> all(days.begin(), days.end());
  for (Date day = today; last_reply_day(day, call.view().reference().rules) >= today; day = day - 1) all.insert(day);
  for (const Submission& each : awaiting_reply(call.view(), today)) all.insert(each.day);
  return {all.begin(), all.end()};
}

Reply do_declaration_list(const Call& call) {
  const std::vector<Date> days = days_of_declarations(call);
  return list_declarations(call.view(), call.viewer(), days,
                           call.visitor == nullptr ? call.settings().at.date() : call.at().date());
}

Reply do_declaration(const Call& call) {
  return show_declaration(call.view(), call.viewer(), *call.whole("declaration"), call.at().date());
}

Reply reply_as_buyer(const Call& call, EventType kind, const std::vector<DeclarationId>& declarations) {
  for (const DeclarationId& each : declarations) {
    if (call.visitor != nullptr && !call.viewer().sees_account(each.parties.buyer, each.day))
      throw Forbidden("only the buyer may reply to a declaration");
  }
  Reply reply = reply_to_declarations(call.session(), kind, declarations, call.text("reason"));
  reply.links = {{"Declarations", "/declarations"}};
  return call.settings().dry_run ? reply : as_receipt(call, std::move(reply));
}

template <EventType kind>
Reply do_declaration_reply(const Call& call) {
  return reply_as_buyer(call, kind, {{{call.text("seller"), call.text("buyer")}, *call.date("day")}});
}

Reply do_replies(const Call& call) {
  std::set<Position> numbers;
  for (const Arguments& one : call.each("declaration")) numbers.insert(*one.whole("declaration"));
  std::vector<DeclarationId> declarations;
  for (const Position each : numbers) declarations.push_back(declaration_numbered(call.view(), call.viewer(), each));
  return reply_as_buyer(call, call.text("reply") == "confirm" ? EventType::confirmation : EventType::nullification,
                        declarations);
}

Reply do_offers_of_day(const Call& call) {
  const Date day = call.has("day") ? *call.date("day") : call.at().date();
  Reply reply = offers_of_day(call.view(), call.viewer(), day, call.text("node"));
  reply.title = "Offers on " + day.text();
  reply.assumed = {{"day", day.text()}};
  for (const auto& [text, other] : {std::pair("The day before", day - 1), {"The day after", day + 1}})
    reply.links.push_back({text, "/offers/day", {{"day", other.text()}, {"node", call.text("node")}}});
  return reply;
}

Reply do_offers_show(const Call& call) {
  const Interval interval = *call.interval("interval");
  Report report = offers_in_force(call.view(), interval, call.text("node"));
  if (call.visitor == nullptr) return report;
  Table& table = report.data;
  table.drop_rows([&](const auto& row) {
    return !call.visitor->viewer.sees_trading_at(row[table.index_of("node")], interval.day);
  });
  return listing(table, "No offer is in force then.");
}

Reply do_merit(const Call& call) {
  return merit_order(call.view(), *call.interval("interval"),
                     call.choice<Product>("product").value_or(Product::energy));
}

}  // namespace

std::optional<IntervalRange> intervals_of(const Call& call) {
  if (!call.has("from")) return std::nullopt;
  const IntervalRange range{*call.interval("from"), *call.interval("to")};
  if (range.last < range.first) throw UsageError("{} is before {}", input("to"), input("from"));
  return range;
}

std::vector<Operation> trading_operations() {
  constexpr Field period = usual::period.required(Reach::terminal);
  static constexpr auto replies = name_list("confirm", "nullify");
  constexpr Field declaration =
      argument("declaration", Takes::position, "A declaration, by its number in the list").like("1502");
  constexpr std::string_view reply_example = "--seller AMIHAN --buyer BANAAG --day 2026-06-25";
  const auto replying = {option("seller", Takes::id, "The seller's account").like("AMIHAN").required(),
                         option("buyer", Takes::account, "The buyer's account").required(),
                         option("day", Takes::date, "The trading day").required(),
                         usual::reason.optional().for_staff().saying("Why; needed for a late reply")};
  return {
      group("meters", "Validate, compare and substitute readings (Rules 4.9)"),
      question("meters check", "Find gaps, spikes, and flows over capacity or far from schedule", "2026-06",
               {period, usual::only_day, usual::only_node}, do_meters_check)
          .slow()
          .at("/meters")
          .titled("Meter checks")
          .open_to(OpenTo::members_and_providers),
      question("meters show", "The readings in force: by node, or for one node by day or by interval",
               "2026-06 --node 01TALA_L01", {period, usual::only_day, usual::only_node}, do_readings)
          .slow()
          .at("/readings")
          .titled("Readings")
          .totalled("mwh")
          .open_to(OpenTo::members_and_providers),
      question("meters compare", "Metered output against schedules and instructions", "2026-06 --day 2026-06-25",
               {usual::period, usual::only_day, usual::only_node}, do_meters_compare)
          .slow()
          .formerly("dispatch"),
      step("meters substitute", "Record estimates for missing or wrong readings",
           R"(2026-06 --method interpolate --reason "Modem down")",
           {usual::period, usual::only_day, usual::only_node,
            one_of<Substitute>("method", "How to estimate (the meter's agreed method, or else schedule)"),
            option("from", Takes::interval, "Replace the node's readings from the interval that ends then").with("to"),
            option("to", Takes::interval, "Up to the one that ends then").with("from"), usual::reason},
           do_substitute),
      group("declaration", "Buyers' replies to contract declarations (Rules 3.13.1.1)"),
      question("declaration list", "Every submission, and whether it counts", "2026-06", {period, usual::only_day},
               do_declaration_list)
          .at("/declarations")
          .titled("Declarations")
          .open_to(OpenTo::members),
      question("declaration show", "One submission's figures, state and history", "1502", {declaration}, do_declaration)
          .at("/declaration")
          .titled("Declaration")
          .open_to(OpenTo::members),
      question("declaration totals",
               "The contract quantities that count: by pair, or for one pair by day or by interval", "2026-06",
               {period, usual::only_day, option("seller", Takes::id, "Only this seller").like("AMIHAN"),
                option("buyer", Takes::id, "Only this buyer").like("BANAAG")},
               do_contracts)
          .slow()
          .at("/contracts")
          .titled("Contracts")
          .totalled("mwh")
          .open_to(OpenTo::members),
      step("declaration reply", "Confirm or nullify exactly these submissions; refused if one was replaced",
           "1502 1503 --reply confirm",
           {declaration.repeated(),
            Field{.name = "reply", .takes = Takes::choice, .help = "The reply", .choices = replies}.required(),
            usual::reason.optional().for_staff().saying("Why; needed for a late reply")},
           do_replies)
          .receipted()
          .at("/declarations/reply")
          .titled("Reply to declarations")
          .open_to(OpenTo::members),
      step("declaration confirm", "Confirm the seller's latest declaration for a day", reply_example, replying,
           do_declaration_reply<EventType::confirmation>)
          .at("/declarations/confirm")
          .titled("Confirm a declaration")
          .receipted()
          .open_to(OpenTo::members),
      step("declaration nullify", "Reject all that the seller declared for a day", reply_example, replying,
           do_declaration_reply<EventType::nullification>)
          .at("/declarations/nullify")
          .titled("Nullify a declaration")
          .receipted()
          .open_to(OpenTo::members),
  };
}

std::vector<Operation> offer_operations() {
  constexpr Field time = argument("interval", Takes::interval, "The end of an interval").called("TIME");
  return {
      group("offers", "Offers and bids in force"),
      question("offers show", "The offers and bids in force in an interval",
               R"("2026-06-25 18:05" --node 01AMIHAN_G01)", {time, usual::only_node}, do_offers_show)
          .at("/offers")
          .titled("Offers in an interval")
          .open_to(OpenTo::members),
      question("offers day", "The offers and bids in force through a day", "2026-06-25",
               {usual::date.optional().saying("A trading day (today)"), usual::only_node}, do_offers_of_day)
          .titled("Offers")
          .open_to(OpenTo::members),
      question("offers merit", "The merit order of an interval", R"("2026-06-25 18:05")",
               {time, one_of<Product>("product", "Which product (energy)")}, do_merit),
  };
}

}  // namespace tuos
