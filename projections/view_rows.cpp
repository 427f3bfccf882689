#include "projections/view_rows.hpp"

#include "events/billing_events.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"

namespace tuos {
namespace {

Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json run_row(const RunHeader& header) {
  const RunOrder& order = header.run.order;
  return Json::object({{"position", header.position},
                       {"run", order.id.text()},
                       {"period", order.id.period.text()},
                       {"kind", name_of(order.id.kind)},
                       {"issued", order.issued.text()},
                       {"due", header.run.due.text()},
                       {"payout", header.run.payout.text()},
                       {"log_position", order.position},
                       {"root", order.root},
                       {"rulebook", header.run.rulebook},
                       {"calculation", order.calculation},
                       {"dispute", or_null(order.dispute)},
                       {"reason", or_null(order.reason)},
                       {"override_reason", or_null(order.override_reason)},
                       {"statements", header.statements}});
}

void add_line_rows(const Event& event, Json& rows) {
  const auto [run, statement] = read_statement(event);
  for (const auto& [charge, line] : statement.lines) {
    rows.push(Json::object({{"position", event.position},
                            {"run", run.text()},
                            {"statement", statement.number},
                            {"account", statement.account},
                            {"member", statement.member},
                            {"charge", name_of(charge)},
                            {"mwh", or_null(quantity_text(charge, line.mwh))},
                            {"amount", line.amount.text()},
                            {"memo", is_memo(charge)}}));
  }
}

Json step_row(const Event& event) {
  const DisputeStep step = read_dispute_step(event);
  return Json::object({{"position", event.position},
                       {"dispute", step.dispute},
                       {"step", name_of(step.step)},
                       {"run", step.run.text()},
                       {"account", step.account},
                       {"taken", step.at.text()},
                       {"reason", or_null(step.reason)},
                       {"override_reason", or_null(step.override_reason)}});
}

void add_cash_rows(const Event& event, ByName<Json>& tables) {
  CashRecords one;
  apply_cash_event(event, one);
  const auto add = [&](const std::string& kind, const std::string& member, const std::string& run,
                       const std::string& reference, const Json& amount, Moment taken) {
    tables["cash"].push(Json::object({{"position", event.position},
                                      {"kind", kind},
                                      {"member", or_null(member)},
                                      {"run", or_null(run)},
                                      {"reference", or_null(reference)},
                                      {"amount", amount},
                                      {"taken", taken.text()}}));
  };
  for (const auto& [reference, each] : one.receipts)
    add(event.type, each.member, "", reference, each.amount.text(), each.received);
  for (const auto& [reference, each] : one.reversals) add(event.type, event.subject, "", reference, {}, each.at);
  for (const auto& each : one.fundings)
    add(event.type, "", each.run.text(), each.reference, each.amount.text(), each.at);
  for (const auto& each : one.payouts) add(event.type, each.member, each.run.text(), "", each.total().text(), each.at);
  for (const auto& each : one.moves)
    add("security-" + name_of(each.move), each.member, "", each.reference, each.amount.text(), each.at);
  for (const auto& each : value_in(one.notices, event.subject)) {
    tables["notices"].push(Json::object({{"position", event.position},
                                         {"member", each.member},
                                         {"kind", name_of(each.kind)},
                                         {"about", or_null(each.about)},
                                         {"amount", to_json(each.amount)},
                                         {"issued", each.at.text()},
                                         {"due", to_json(each.due)}}));
  }
}

}  // namespace

bool is_projected(EventType type) {
  return type == EventType::run || type == EventType::statement || type == EventType::dispute_step ||
         is_cash_event(type);
}

Position last_position_of(const Event& event) {
  return type_of(event) == EventType::run ? read_run_header(event).last_position() : event.position;
}

ByName<Json> view_rows(std::span<const Event> events) {
  ByName<Json> tables{{"runs", Json::array()},
                      {"lines", Json::array()},
                      {"dispute_steps", Json::array()},
                      {"cash", Json::array()},
                      {"notices", Json::array()}};
  for (const Event& event : events) {
    const EventType type = type_of(event);
    if (type == EventType::run) tables["runs"].push(run_row(read_run_header(event)));
    if (type == EventType::statement) add_line_rows(event, tables["lines"]);
    if (type == EventType::dispute_step) tables["dispute_steps"].push(step_row(event));
    if (is_cash_event(type)) add_cash_rows(event, tables);
  }
  return tables;
}

}  // namespace tuos
