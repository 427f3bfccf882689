// Routes about prices, offers, declarations and readings.

#include "projections/declarations.hpp"
#include "tools/app/audit/receipt.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/prices/prices.hpp"
#include "tools/app/trading/declaration_replies.hpp"
#include "tools/app/trading/metering.hpp"
#include "tools/app/trading/offers.hpp"
#include "tools/server/route.hpp"

namespace tuos {
namespace {

/// An upload holds the writer's lock while it is checked, so it may ask far less than an import.
constexpr Limits upload_limits{.file = 16 * mebibyte,
                               .archive = 16 * mebibyte,
                               .nesting = 2,
                               .members = 200,
                               .unpacked = 64 * mebibyte,
                               .facts = 20'000,
                               .days = 100};

Reply rows_or(Table table, const char* otherwise) {
  Report report;
  if (table.empty()) report.say(otherwise);
  report.add(std::move(table));
  return report;
}

/// The period asked for, or else today's; or just the day asked for.
std::vector<Date> days_asked(const Call& call) {
  if (const auto day = call.given.date("day")) return {*day};
  return call.given.period("period").value_or(Period::containing(call.session.settings.at.date() - 1)).days();
}

Date latest_priced_day(const Call& call) {
  std::vector<Period> periods = call.session.log().periods(call.view.position());
  std::reverse(periods.begin(), periods.end());
  for (const Period period : periods) {
    for (Date day = period.last_day(); day >= period.first_day(); day = day - 1) {
      const Selection prices{.up_to = call.view.position(),
                             .days = DateRange{day, day},
                             .types = {name_of(EventType::prices)},
                             .without_blocks = true};
      if (!call.session.log().read(prices).empty()) return day;
    }
  }
  throw HttpFault{404, "no prices are loaded yet"};
}

Reply get_prices(const Call& call) {
  const auto asked = call.given.date("day");
  const Date day = asked ? *asked : latest_priced_day(call);
  const std::string node = call.given.text("node");
  Reply reply = node.empty() ? average_prices(call.view, Average::lwap, day) : settlement_prices(call.view, day, node);
  reply.title = "Prices on " + day.text();
  reply.links = {{"The day before", address_of("/prices", {{"day", (day - 1).text()}, {"node", node}})},
                 {"The day after", address_of("/prices", {{"day", (day + 1).text()}, {"node", node}})}};
  return reply;
}

Reply get_offers(const Call& call) {
  const Interval interval = call.given.interval("interval").value();
  Table table = offers_in_force(call.view, interval, call.given.text("node")).data;
  table.drop_rows([&](const auto& row) { return !call.viewer.sees_node(row[table.index_of("node")], interval.day); });
  return rows_or(std::move(table), "No offer is in force then.");
}

Reply get_declarations(const Call& call) {
  Table table = list_declarations(call.view, days_asked(call)).data;
  table.drop_rows([&](const auto& row) {
    const Date day = Date::parse(row[table.index_of("day")]).value();
    return !call.viewer.sees_account(row[table.index_of("seller")], day) &&
           !call.viewer.sees_account(row[table.index_of("buyer")], day);
  });
  Report report;
  Table shown{{"day"}, {"seller"}, {"buyer"}, {"submitted"}, {"state"}, {"confirm"}, {"nullify"}};
  const Table listed = table.view({"day", "seller", "buyer", "submitted", "state"});
  for (std::vector<std::string> row : listed.rows()) {
    const std::string state = row[4];
    const bool open = call.token.role != Role::auditor &&
                      call.viewer.sees_account(row[2], Date::parse(row[0]).value()) && state != "replaced" &&
                      state != name_of(Agreement::nullified);
    row.insert(row.end(), {open && state != name_of(Agreement::confirmed) ? "confirm" : "", open ? "nullify" : ""});
    shown.add(std::move(row));
  }
  if (table.empty()) report.say("Nothing was declared for those days.");
  report.show(std::move(shown));
  report.data = std::move(table);
  return report;
}

/// A reason lifts a deadline, which only the operator may do.
std::string override_reason(const Call& call) {
  if (call.given.has("reason") && !call.viewer.is_staff())
    throw HttpFault{403, "only the operator may give a reason, since that lifts a deadline"};
  return call.given.text("reason");
}

template <EventType kind>
Reply post_reply(const Call& call) {
  const Date day = call.given.date("day").value();
  const ContractParties parties{call.given.text("seller"), call.given.text("buyer")};
  if (!call.viewer.sees_account(parties.buyer, day)) throw HttpFault{403, "only the buyer may reply to a declaration"};
  return reply_to_declaration(call.session, kind, parties, day, override_reason(call));
}

Reply get_meter_findings(const Call& call) {
  Table table = check_meter_data(call.view, {days_asked(call)}).data;
  table.drop_rows([&](const auto& row) {
    const Moment end = Moment::parse(row[table.index_of("first_interval_end")]).value();
    return !call.viewer.sees_node(row[table.index_of("node")], Interval::ending(end).value().day);
  });
  return rows_or(std::move(table), "The readings pass every check.");
}

Reply post_upload(const Call& call) {
  const std::string named_as = call.given.has("name") ? call.given.text("name") : call.request.file_name;
  const std::string name = printable(named_as.substr(named_as.find_last_of("/\\") + 1));
  if (name.empty() || name.size() > 200) throw UsageError("send a file, and give it a name of up to 200 bytes");
  Upload upload{name, call.request.body};
  if (call.token.role == Role::member)
    upload.rights = {{"standing-offers", "offers", "declarations", "forecasts"}, call.token.members};
  if (call.token.role == Role::metering) upload.rights = {{"meter-uploads", "readings"}, call.token.members};
  const ReadOptions options{.encoding = call.given.text("encoding"),
                            .date_order = call.given.choice<DateOrder>("date_order"),
                            .decimal_mark = call.given.choice<DecimalMark>("decimal"),
                            .limits = upload_limits,
                            .publication = call.given.choice<Publication>("publication"),
                            .meter_interval = call.given.choice<MeterInterval>("meter_interval")};
  Reply reply = import_upload(call.session, {.reason = override_reason(call), .options = options}, upload);
  reply.title = "Receipt";
  if (call.receipt_key.empty()) return reply;
  reply.report.data = signed_receipt(reply.report.data, call.receipt_key);
  reply.links = {{"Save the signed receipt",
                  "data:application/json," + url_encoded("{\"rows\": " + reply.report.data.json() + "}\n")}};
  return reply;
}

}  // namespace

std::vector<Endpoint> trading_endpoints() {
  const std::vector<RouteField> days{{"period", "2026-06", "A billing period; yesterday's unless given"},
                                     {"day", "2026-06-25", "Only this trading day"}};
  const RouteField reason{"reason", "The line was down", "For the operator alone: why a deadline is passed over"};
  const std::vector<RouteField> replying{{"seller", "ALON", "The seller's account", true},
                                         {"buyer", "BANAAG", "The buyer's account", true},
                                         {"day", "2026-06-25", "The trading day", true},
                                         reason};
  return {
      {"/prices",
       "Prices",
       "A day's load-weighted prices by region, or the settlement prices of one node",
       roles::staff_and_members,
       {{"day", "2026-06-25", "A trading day; the latest with prices unless given"}, {"node", "01ALON_G01", "A node"}},
       get_prices},
      {"/offers",
       "Offers",
       "The offers and bids in force in an interval",
       roles::staff_and_members,
       {{"interval", "2026-06-25 14:00", "The interval's end", true}, {"node", "01ALON_G01", "Only this node"}},
       get_offers},
      {"/declarations", "Declarations", "Contract declarations, and whether their buyers agreed",
       roles::staff_and_members, days, get_declarations},
      {"/declarations/confirm", "Confirm a declaration",
       "The buyer agrees to the seller's latest declaration for a day", roles::traders, replying,
       post_reply<EventType::confirmation>, Work::writing},
      {"/declarations/nullify", "Nullify a declaration", "The buyer rejects all that the seller declared for a day",
       roles::traders, replying, post_reply<EventType::nullification>, Work::writing},
      {"/meters", "Meters", "Gaps, spikes and other doubts about readings", roles::all, days, get_meter_findings,
       Work::settling},
      {"/uploads",
       "Upload",
       "A member's offers, declarations or forecasts, a metering provider's readings, or any file of the operator's. "
       "All or "
       "nothing, "
       "with a binding receipt (WESM Rules 5.2.2.3)",
       {Role::market_operator, Role::member, Role::metering},
       {{"name", "offers.csv", "The file's name, unless the form gives it"},
        {"encoding", "windows-1252", "For text that is not Unicode"},
        {"date_order", "mdy", "mdy or dmy, for dates like 3/4/2026", false, choices_of<DateOrder>()},
        {"decimal", "point", "point or comma, for numbers like 1,234", false, choices_of<DecimalMark>()},
        {"publication", "final", "final, provisional or dispatch: what a price file is, whatever its name says", false,
         choices_of<Publication>()},
        {"meter_interval", "5", "5 or 15: the minutes in a row of a meter upload, where the file does not show it",
         false, choices_of<MeterInterval>()},
        reason},
       post_upload,
       Work::writing,
       Gives::rows,
       true},
  };
}

}  // namespace tuos
