#include "events/billing_events.hpp"

#include "events/bytes.hpp"
#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, InterestTerms& terms) {
  field("rate", terms.rate);
  field("days", terms.days);
  field("year_days", terms.year_days);
}

void fields(auto& field, RunHeader& header) {
  RunOrder& order = header.run.order;
  field("run", order.id);
  field("position", order.position);
  field("root", order.root);
  field("rulebook", header.run.rulebook);
  field("calculation", order.calculation);
  field("dispute", order.dispute);
  field("bears_interest", order.bears_interest);
  field("override_reason", order.override_reason);
  field("due", header.run.due);
  field("payout", header.run.payout);
  field("interest", header.run.interest);
  field("statements", header.statements);
}

void fields(auto& field, DisputeStep& step) {
  field("dispute", step.dispute);
  field("step", step.step);
  field("run", step.run);
  field("account", step.account);
  field("override_reason", step.override_reason);
  field.added("member", step.member);
}

namespace {

Json lines_of(const Statement& statement) {
  Json lines = Json::array();
  for (const auto& [charge, line] : statement.lines) {
    lines.push(Json::object({{"charge", name_of(charge)},
                             {"mwh", has_quantity(charge) ? Json(line.mwh.text()) : Json()},
                             {"amount", line.amount.text()},
                             {"memo", is_memo(charge)}}));
  }
  return lines;
}

void read_lines(const Json& lines, Statement& statement) {
  for (const Json& line : lines.items()) {
    const auto charge = from_json<Charge>(line["charge"]);
    const bool memo = line["memo"].boolean() && charge == Charge::line_rental;
    statement.lines[memo ? Charge::line_rental_memo : charge] = {
        from_json<std::optional<Energy>>(line["mwh"]).value_or(Energy{}), from_json<Money>(line["amount"])};
  }
}

/// Adds only the members that say something.
Json with_holds(Json body, const Statement& statement) {
  Json holds = Json::array();
  for (const auto& [order, held] : statement.holds) {
    Json charged = Json::array();
    for (const auto& [payer, amount] : held.charged)
      charged.push(Json::object({{"account", payer.account}, {"member", payer.member}, {"amount", amount.text()}}));
    holds.push(Json::object(
        {{"order", order}, {"amount", held.amount.text()}, {"sales", held.sales.text()}, {"charged", charged}}));
  }
  if (!statement.holds.empty()) body.set("holds", holds);
  if (!statement.held_tax.zero()) body.set("held_tax", statement.held_tax.text());
  if (!statement.released_tax.zero()) body.set("released_tax", statement.released_tax.text());
  return body;
}

void read_holds(const Json& body, Statement& statement) {
  const codec::FieldReader field{body};
  field.added("held_tax", statement.held_tax);
  field.added("released_tax", statement.released_tax);
  if (body.find("holds") == nullptr) return;
  for (const Json& each : body["holds"].items()) {
    OnHold& held = statement.holds[each["order"].text()];
    held.amount = from_json<Money>(each["amount"]);
    held.sales = from_json<Money>(each["sales"]);
    for (const Json& payer : each["charged"].items())
      held.charged[{payer["account"].text(), payer["member"].text()}] = from_json<Money>(payer["amount"]);
  }
}

Event statement_event(const RunId& run, const Statement& statement) {
  const Json body = Json::object({{"run", run.text()},
                                  {"statement", statement.number},
                                  {"account", statement.account},
                                  {"name", statement.name},
                                  {"member", statement.member},
                                  {"lines", lines_of(statement)},
                                  {"sales", statement.sales.text()},
                                  {"in_mindanao", statement.in_mindanao},
                                  {"total", statement.total().text()}});
  const Json whole = with_holds(body, statement);
  return {.type = name_of(EventType::statement),
          .version = whole.names() == body.names() ? 1 : latest_version(EventType::statement),
          .subject = statement.account,
          .body = whole.compact()};
}

}  // namespace

std::vector<Event> to_events(const Run& run) {
  const std::string name = run.order.id.text();
  std::vector<Event> events{{.type = name_of(EventType::run),
                             .key = "run " + name,
                             .subject = name,
                             .body = to_body(RunHeader{run, static_cast<int>(run.statements.size())})}};
  for (const Statement& statement : run.statements) events.push_back(statement_event(run.order.id, statement));
  return events;
}

RunHeader read_run_header(const Event& event) {
  auto header = from_body<RunHeader>(event.body);
  header.position = event.position;
  header.run.order.issued = event.business_time;
  header.run.order.reason = event.reason;
  return header;
}

Event opening_event(const Run& given) {
  Json statements = Json::array();
  for (const Statement& each : given.statements) {
    statements.push(with_holds(
        Json::object(
            {{"account", each.account}, {"name", each.name}, {"member", each.member}, {"lines", lines_of(each)}}),
        each));
  }
  const Json body = Json::object({{"run", given.order.id.text()},
                                  {"issued", to_json(given.order.issued)},
                                  {"due", to_json(given.due)},
                                  {"payout", to_json(given.payout)},
                                  {"calculation", given.order.calculation},
                                  {"statements", statements}});
  return {.type = name_of(EventType::opening_lines),
          .version = latest_version(EventType::opening_lines),
          .subject = given.order.id.cycle().text(),
          .body = body.compact()};
}

Run read_opening(const Event& event, bool with_statements) {
  const Json body = Json::parse(event.body);
  Run run{.order = {.id = from_json<RunId>(body["run"]),
                    .position = event.position,
                    .calculation = from_json<int>(body["calculation"]),
                    .issued = from_json<Moment>(body["issued"]),
                    .reason = "Opening history, not computed here",
                    .given = true}};
  // Not in the braces: g++ 12.2 frees a nested member twice if a later initialiser throws.
  run.due = from_json<Moment>(body["due"]);
  run.payout = from_json<Date>(body["payout"]);
  if (!with_statements) return run;
  for (const Json& each : body["statements"].items()) {
    Statement& statement = run.statements.emplace_back(
        Statement{.number = fmt::format("OPENING-{}{}-{:07}", run.order.id.period.number(),
                                        run.order.id.market == Market::reserve ? "R" : "", run.statements.size() + 1),
                  .account = each["account"].text(),
                  .name = each["name"].text(),
                  .member = each["member"].text()});
    read_lines(each["lines"], statement);
    read_holds(each, statement);
  }
  return run;
}

IssuedStatement read_statement(const Event& event) {
  const Json body = Json::parse(event.body);
  Statement statement{.number = body["statement"].text(),
                      .account = body["account"].text(),
                      .name = body["name"].text(),
                      .member = body["member"].text(),
                      .sales = from_json<Money>(body["sales"]),
                      .in_mindanao = body["in_mindanao"].boolean()};
  read_lines(body["lines"], statement);
  read_holds(body, statement);
  if (statement.total() != from_json<Money>(body["total"])) {
    throw Discrepancy("the lines of {} do not add up to its total", statement.number);
  }
  return {from_json<RunId>(body["run"]), statement};
}

Event to_event(const DisputeStep& step, std::size_t number) {
  return {.type = name_of(EventType::dispute_step),
          .version = step.member.empty() ? 1 : latest_version(EventType::dispute_step),
          .key = fmt::format("dispute {} {}", step.dispute, number),
          .subject = step.account,
          .body = to_body(step)};
}

std::string notice_id(const Statement& statement, const std::string& reason) {
  return "N-" + to_hex(sha256({statement.number, "\n", reason})).substr(0, 12);
}

DisputeStep read_dispute_step(const Event& event) {
  auto step = from_body<DisputeStep>(event.body);
  step.event = event.position;
  step.at = event.business_time;
  step.reason = event.reason;
  return step;
}

}  // namespace tuos
