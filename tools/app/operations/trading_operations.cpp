// Readings, declarations and offers.
#include "projections/declarations.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/trading/declaration_replies.hpp"
#include "tools/app/trading/metering.hpp"
#include "tools/app/trading/offers.hpp"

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
  return listing(table, "The readings pass every check.");
}

Reply do_meters_compare(const Call& call) { return dispatch_report(call.view(), node_scope(call)); }

Reply do_substitute(const Call& call) {
  const SubstitutionRequest request{node_scope(call), call.choice<Substitute>("method").value_or(Substitute::schedule),
                                    intervals_of(call), call.text("reason")};
  if (request.replaced && request.scope.node.empty()) throw UsageError("replacing readings needs {}", input("node"));
  const DateRange days{request.scope.days.front(), request.scope.days.back()};
  if (request.replaced && !(days.contains(request.replaced->first.day) && days.contains(request.replaced->last.day)))
    throw UsageError("{} and {} must lie within the period", input("from"), input("to"));
  return substitute_readings(call.session(), request);
}

/// The visitor's own declarations, each with the replies that are open to it.
Report declarations_for(const Visitor& visitor, Table table) {
  const Viewer& viewer = visitor.viewer;
  table.drop_rows([&](const auto& row) {
    const Date day = Date::parse(row[table.index_of("day")]).value();
    return !viewer.sees_account(row[table.index_of("seller")], day) &&
           !viewer.sees_account(row[table.index_of("buyer")], day);
  });
  Table shown{{"day"}, {"seller"}, {"buyer"}, {"submitted"}, {"state"}, {"confirm"}, {"nullify"}};
  const Table listed = table.view({"day", "seller", "buyer", "submitted", "state"});
  for (std::vector<std::string> row : listed.rows()) {
    const std::string state = row[4];
    const bool open = visitor.token.role != Role::auditor && viewer.sees_account(row[2], Date::parse(row[0]).value()) &&
                      state != "replaced" && state != name_of(Agreement::nullified);
    row.insert(row.end(), {open && state != name_of(Agreement::confirmed) ? "confirm" : "", open ? "nullify" : ""});
    shown.add(std::move(row));
  }
  Report report;
  if (table.empty()) report.say("Nothing was declared for those days.");
  report.show(std::move(shown));
  report.data = std::move(table);
  return report;
}

Reply do_declaration_list(const Call& call) {
  const std::vector<Date> days = call.days();
  Report report = list_declarations(call.view(), days);
  return call.visitor == nullptr ? report : declarations_for(*call.visitor, report.data);
}

template <EventType kind>
Reply do_declaration_reply(const Call& call) {
  const Date day = *call.date("day");
  const ContractParties parties{call.text("seller"), call.text("buyer")};
  if (call.visitor != nullptr && !call.visitor->viewer.sees_account(parties.buyer, day))
    throw Forbidden("only the buyer may reply to a declaration");
  return reply_to_declaration(call.session(), kind, parties, day, call.text("reason"));
}

Reply do_offers_show(const Call& call) {
  const Interval interval = *call.interval("interval");
  Report report = offers_in_force(call.view(), interval, call.text("node"));
  if (call.visitor == nullptr) return report;
  Table& table = report.data;
  table.drop_rows(
      [&](const auto& row) { return !call.visitor->viewer.sees_node(row[table.index_of("node")], interval.day); });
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
  constexpr Field time = argument("interval", Takes::interval, "The end of an interval").called("TIME");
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
          .titled("Meters")
          .open_to(OpenTo::members_and_providers),
      question("meters compare", "Metered output against schedules and instructions", "2026-06 --day 2026-06-25",
               {usual::period, usual::only_day, usual::only_node}, do_meters_compare)
          .slow()
          .formerly("dispatch"),
      step(
          "meters substitute", "Record estimates for missing or wrong readings",
          R"(2026-06 --method interpolate --reason "Modem down")",
          {usual::period, usual::only_day, usual::only_node, one_of<Substitute>("method", "How to estimate (schedule)"),
           option("from", Takes::interval, "Replace the node's readings from the interval that ends then").with("to"),
           option("to", Takes::interval, "Up to the one that ends then").with("from"), usual::reason},
          do_substitute),
      group("declaration", "Buyers' replies to contract declarations (Rules 3.13.1.1)"),
      question("declaration list", "Every submission, and whether it counts", "2026-06", {period, usual::only_day},
               do_declaration_list)
          .at("/declarations")
          .titled("Declarations")
          .open_to(OpenTo::members),
      step("declaration confirm", "Confirm the seller's latest declaration for a day", reply_example, replying,
           do_declaration_reply<EventType::confirmation>)
          .at("/declarations/confirm")
          .titled("Confirm a declaration")
          .open_to(OpenTo::members),
      step("declaration nullify", "Reject all that the seller declared for a day", reply_example, replying,
           do_declaration_reply<EventType::nullification>)
          .at("/declarations/nullify")
          .titled("Nullify a declaration")
          .open_to(OpenTo::members),
      group("offers", "Offers and bids in force"),
      question("offers show", "The offers and bids in force in an interval",
               R"("2026-06-25 18:05" --node 01AMIHAN_G01)", {time, usual::only_node}, do_offers_show)
          .at("/offers")
          .titled("Offers")
          .open_to(OpenTo::members),
      question("offers merit", "The merit order of an interval", R"("2026-06-25 18:05")",
               {time, one_of<Product>("product", "Which product (energy)")}, do_merit),
  };
}

}  // namespace tuos
