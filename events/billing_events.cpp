#include "events/billing_events.hpp"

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
}

namespace {

Event statement_event(const RunId& run, const Statement& statement) {
  Json lines = Json::array();
  for (const auto& [charge, line] : statement.lines) {
    lines.push(Json::object({{"charge", name_of(charge)},
                             {"mwh", has_quantity(charge) ? Json(line.mwh.text()) : Json()},
                             {"amount", line.amount.text()},
                             {"memo", is_memo(charge)}}));
  }
  const Json body = Json::object({{"run", run.text()},
                                  {"statement", statement.number},
                                  {"account", statement.account},
                                  {"name", statement.name},
                                  {"member", statement.member},
                                  {"lines", lines},
                                  {"sales", statement.sales.text()},
                                  {"in_mindanao", statement.in_mindanao},
                                  {"total", statement.total().text()}});
  return {.type = name_of(EventType::statement), .subject = statement.account, .body = body.compact()};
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

IssuedStatement read_statement(const Event& event) {
  const Json body = Json::parse(event.body);
  Statement statement{.number = body["statement"].text(),
                      .account = body["account"].text(),
                      .name = body["name"].text(),
                      .member = body["member"].text(),
                      .sales = from_json<Money>(body["sales"]),
                      .in_mindanao = body["in_mindanao"].boolean()};
  for (const Json& line : body["lines"].items()) {
    const auto charge = from_json<Charge>(line["charge"]);
    const bool memo = line["memo"].boolean() && charge == Charge::line_rental;
    statement.lines[memo ? Charge::line_rental_memo : charge] = {
        from_json<std::optional<Energy>>(line["mwh"]).value_or(Energy{}), from_json<Money>(line["amount"])};
  }
  if (statement.total() != from_json<Money>(body["total"])) {
    throw Discrepancy("the lines of {} do not add up to its total", statement.number);
  }
  return {from_json<RunId>(body["run"]), statement};
}

Event to_event(const DisputeStep& step, std::size_t number) {
  return {.type = name_of(EventType::dispute_step),
          .key = fmt::format("dispute {} {}", step.dispute, number),
          .subject = step.account,
          .body = to_body(step)};
}

DisputeStep read_dispute_step(const Event& event) {
  auto step = from_body<DisputeStep>(event.body);
  step.at = event.business_time;
  step.reason = event.reason;
  return step;
}

}  // namespace tuos
