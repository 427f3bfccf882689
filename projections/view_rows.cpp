#include "projections/view_rows.hpp"

#include "events/billing_events.hpp"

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

}  // namespace

bool is_projected(EventType type) {
  return type == EventType::run || type == EventType::statement || type == EventType::dispute_step;
}

Position last_position_of(const Event& event) {
  return type_of(event) == EventType::run ? read_run_header(event).last_position() : event.position;
}

ByName<Json> view_rows(std::span<const Event> events) {
  ByName<Json> tables{{"runs", Json::array()}, {"lines", Json::array()}, {"dispute_steps", Json::array()}};
  for (const Event& event : events) {
    const EventType type = type_of(event);
    if (type == EventType::run) tables["runs"].push(run_row(read_run_header(event)));
    if (type == EventType::statement) add_line_rows(event, tables["lines"]);
    if (type == EventType::dispute_step) tables["dispute_steps"].push(step_row(event));
  }
  return tables;
}

}  // namespace tuos
