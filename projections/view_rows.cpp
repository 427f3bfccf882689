#include "projections/view_rows.hpp"

#include "events/billing_events.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/reference_events.hpp"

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
                            {"header", event.batch},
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

void add_opening_rows(const Event& event, Json& rows) {
  const bool has_period = Period::parse(event.subject.substr(0, 7)).has_value();
  const auto add = [&](const Party& party, const std::string& item, const std::string& mwh, Money amount, bool memo) {
    rows.push(Json::object({{"position", event.position},
                            {"type", event.type},
                            {"period", has_period ? Json(event.subject) : Json()},
                            {"account", or_null(party.account)},
                            {"member", or_null(party.member)},
                            {"item", item},
                            {"mwh", or_null(mwh)},
                            {"amount", amount.text()},
                            {"memo", memo}}));
  };
  if (type_of(event) == EventType::opening_lines) {
    for (const auto& [key, line] : read_opening(event).lines())
      add(key, name_of(key.charge), line.mwh.zero() ? "" : line.mwh.text(), line.amount, is_memo(key.charge));
    return;
  }
  CashRecords records;
  apply_cash_event(event, records);
  for (const OpeningItem& item : records.openings.begin()->second.items)
    add({"", item.member}, name_of(item.kind) + (item.seller.empty() ? "" : " from " + item.seller), "", item.amount,
        false);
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

Json notice_row(const Event& event) {
  const Notice notice = read_notice(event);
  return Json::object({{"position", event.position},
                       {"member", notice.member},
                       {"kind", name_of(notice.kind)},
                       {"about", or_null(notice.about)},
                       {"amount", to_json(notice.amount)},
                       {"issued", event.business_time.text()},
                       {"due", to_json(notice.due)}});
}

Json voiding_row(const Event& event) {
  return Json::object({{"position", event.position},
                       {"event", voided_position(event)},
                       {"type", name_of(voided_type(event))},
                       {"subject", event.subject},
                       {"taken", event.business_time.text()},
                       {"reason", or_null(event.reason)}});
}

/// A row of `cash` or of `acts`. Each table takes the columns that it has.
Json money_row(EventType type, const Event& event) {
  const Json body = Json::parse(event.body);
  const auto field = [&](std::string_view name) { return body.find(name) == nullptr ? Json() : body[name]; };
  const auto amount = [&](std::string_view name) { return from_json<Money>(body[name]); };
  const bool of_receipt = type == EventType::payment || type == EventType::reversal;
  std::string kind = event.type;
  if (type == EventType::security_move) kind = "security-" + body["move"].text();
  if (type == EventType::hold && !body["held"].boolean()) kind = "release";
  if (type == EventType::membership) kind = "member-" + body["change"].text();
  Json reference = field(of_receipt ? "payment" : "reference");
  if (type == EventType::extension) reference = std::to_string(body["notice"].integer());
  if (type == EventType::membership) reference = or_null(body["indirect"].text());
  if (type == EventType::payout_return) reference = fmt::format("{}-{}", body["run"].text(), body["payout"].integer());
  return Json::object(
      {{"position", event.position},
       {"kind", kind},
       {"member", type == EventType::funds ? Json() : event.subject},
       {"run", field("run")},
       {"reference", reference},
       {"amount", type == EventType::payout ? to_json(amount("principal") + amount("interest") + amount("funds"))
                                            : field("amount")},
       {"taken", (type == EventType::payment ? from_json<Moment>(body["received"]) : event.business_time).text()},
       {"reason", or_null(event.reason)},
       {"calculation", calculation_of(event)}});
}

}  // namespace

bool is_projected(const Event& event) {
  using enum trait::Family;
  return !event.trading_day && is_in<billing, cash, voiding>(type_of(event));
}

Position last_position_of(const Event& event) {
  return type_of(event) == EventType::run ? read_run_header(event).last_position() : event.position;
}

ByName<Json> view_rows(std::span<const Event> events) {
  using enum trait::Shown;
  ByName<Json> tables;
  for (const char* name :
       {"runs", "lines", "dispute_steps", "cash", "notices", "acts", "withdrawals", "opening_entries"})
    tables[name] = Json::array();
  for (const Event& event : events) {
    const EventType type = type_of(event);
    switch (traits_of(type).shown) {
      case no: break;
      case runs: tables["runs"].push(run_row(read_run_header(event))); break;
      case lines: add_line_rows(event, tables["lines"]); break;
      case disputes: tables["dispute_steps"].push(step_row(event)); break;
      case openings: add_opening_rows(event, tables["opening_entries"]); break;
      case notices: tables["notices"].push(notice_row(event)); break;
      case voidings: tables["withdrawals"].push(voiding_row(event)); break;
      case cash_and_acts: tables["acts"].push(money_row(type, event)); [[fallthrough]];
      case cash: tables["cash"].push(money_row(type, event)); break;
      case acts: tables["acts"].push(money_row(type, event)); break;
    }
  }
  return tables;
}

}  // namespace tuos
