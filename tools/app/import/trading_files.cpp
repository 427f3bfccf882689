// Our own files of quantities by interval.

#include <fmt/core.h>

#include "settlement/declaration_checks.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

void stage_reading(Row& row, StagedRows& rows) {
  enum Field : std::uint8_t { node, interval_end, mwh, estimated };
  const std::string_view name = row.id(node);
  const Interval interval = row.interval(interval_end);
  const Energy flow = row.number(mwh, largest_energy);
  const bool is_estimate = row.yes(estimated);
  if (row.ok()) rows.add(row.line(), {name}, interval, {flow.units, is_estimate ? 1 : 0});
}

void stage_contract(Row& row, StagedRows& rows) {
  enum Field : std::uint8_t { seller, buyer, reference_node, interval_end, mwh, seller_node, buyer_node };
  const std::initializer_list<std::string_view> labels{row.id(seller), row.id(buyer), row.optional_id(reference_node),
                                                       row.optional_id(seller_node), row.optional_id(buyer_node)};
  const Interval interval = row.interval(interval_end);
  const Energy quantity = row.unsigned_number(mwh, largest_energy);
  if (row.ok()) rows.add(row.line(), labels, interval, {quantity.units});
}

void stage_reserve(Row& row, StagedRows& rows) {
  const std::string_view node = row.id("node");
  const std::string category = name_of(row.choice<ReserveCategory>("reserve"));
  const Interval interval = row.interval("interval_end");
  const std::initializer_list<std::int64_t> values{row.unsigned_number("scheduled_mw", largest_power).units,
                                                   optional_number(row, "contracted_mw", largest_power).units};
  if (row.ok()) rows.add(row.line(), {node, category}, interval, values);
}

void stage_non_compliance(Row& row, StagedRows& rows) {
  const std::string_view node = row.id("node");
  const std::string category = name_of(row.choice<ReserveCategory>("reserve"));
  const Interval interval = row.interval("interval_end");
  const Power undelivered = row.unsigned_number("undelivered_mw", largest_power);
  if (row.ok()) rows.add(row.line(), {node, category}, interval, {undelivered.units});
}

std::optional<Fault> resolve_non_compliance(DayRoute& route, const DayContext& context) {
  if (context.reference.rules.is(Parameter::rulebook, RulebookName::five_minute, context.day))
    return resolve_node(route, context);
  return Fault{"interval_end",
               context.day.text() + " is under the hourly rulebook, which has no deduction for non-compliance"};
}

void stage_right(Row& row, StagedRows& rows) {
  const std::initializer_list<std::string_view> labels{row.id("holder"), row.id("sending_node"),
                                                       row.id("receiving_node")};
  const Interval interval = row.interval("interval_end");
  const Energy quantity = row.unsigned_number("mwh", largest_energy);
  const Fraction loss = row.cell("loss_differential").empty()
                            ? Fraction{}
                            : row.number("loss_differential", Fraction{narrow(Fraction::one)});
  if (row.ok()) rows.add(row.line(), labels, interval, {quantity.units, loss.units});
}

std::optional<Fault> resolve_right(DayRoute& route, const DayContext& context) {
  if (auto fault = check_account(route.labels[0], "holder", context.day, context.reference.parties)) return fault;
  if (auto fault = check_priced(route.labels[1], "sending_node", context)) return fault;
  return check_priced(route.labels[2], "receiving_node", context);
}

std::optional<Fault> resolve_link(DayRoute& route, const DayContext& context) {
  if (context.reference.parties.links.all.contains(route.labels[0])) return std::nullopt;
  return Fault{"link", "unknown link " + in_quotes(route.labels[0]) + "; register it in a Links file"};
}

template <auto largest>
FileKind by_node(std::string_view name, std::string_view value, EventType type, bool has_deadline) {
  return {.name = name,
          .columns = {"node", "interval_end", value},
          .open = values_per_row<stage_value<largest>>,
          .series = type,
          .resolve = resolve_node,
          .object = has_deadline ? object_to_late_correction : nullptr};
}

}  // namespace

std::optional<Fault> resolve_contract(DayRoute& route, const DayContext& context) {
  Labels& labels = route.labels;
  const Register& parties = context.reference.parties;
  if (auto fault = check_account(labels[0], "seller", context.day, parties)) return fault;
  if (auto fault = check_account(labels[1], "buyer", context.day, parties)) return fault;
  if (labels[0] == labels[1]) return Fault{"buyer", in_quotes(labels[1]) + " is also the seller"};
  if (labels[2].empty())
    labels[2] = labels[3].empty() ? default_reference_node(labels[0], context.day, parties) : labels[3];
  if (labels[2].empty()) {
    return Fault{"reference_node",
                 fmt::format("it is blank, and {} has no single node to default to", in_quotes(labels[0]))};
  }
  constexpr std::array columns{"reference_node", "seller_node", "buyer_node"};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (labels[2 + i].empty()) continue;
    if (auto fault = check_priced(labels[2 + i], columns[i], context)) return fault;
  }
  return std::nullopt;
}

std::vector<FileKind> trading_file_kinds() {
  return {{.name = "readings",
           .columns = {"node", "interval_end", "mwh", "estimated"},
           .required = 3,
           .open = values_per_row<stage_reading>,
           .series = EventType::readings,
           .resolve = resolve_node,
           .object = object_to_late_correction},
          {.name = "contracts",
           .columns = {"seller", "buyer", "reference_node", "interval_end", "mwh", "seller_node", "buyer_node"},
           .required = 5,
           .open = values_per_row<stage_contract>,
           .series = EventType::contract,
           .resolve = resolve_contract,
           .object = object_to_late_correction},
          by_node<largest_power>("telemetry", "telemetry_mw", EventType::telemetry, true),
          by_node<largest_energy>("notified-corrections", "corrected_mwh", EventType::notified_correction, true),
          by_node<largest_power>("instructions", "instructed_mw", EventType::instructions, false),
          by_node<largest_power>("forecasts", "forecast_mw", EventType::forecast, false),
          {.name = "reserve-schedules",
           .columns = {"node", "reserve", "interval_end", "scheduled_mw", "contracted_mw"},
           .required = 4,
           .open = values_per_row<stage_reserve>,
           .series = EventType::reserve_schedule,
           .resolve = resolve_node,
           .object = object_to_late_correction},
          {.name = "non-compliance",
           .columns = {"node", "reserve", "interval_end", "undelivered_mw"},
           .open = values_per_row<stage_non_compliance>,
           .series = EventType::non_compliance,
           .resolve = resolve_non_compliance},
          {.name = "transmission-rights",
           .columns = {"holder", "sending_node", "receiving_node", "interval_end", "mwh", "loss_differential"},
           .required = 5,
           .open = values_per_row<stage_right>,
           .series = EventType::transmission_right,
           .resolve = resolve_right,
           .object = object_to_late_correction},
          {.name = "link-readings",
           .columns = {"link", "interval_end", "mwh"},
           .open = values_per_row<stage_value<largest_energy>>,
           .series = EventType::link_readings,
           .resolve = resolve_link,
           .object = object_to_late_correction}};
}

}  // namespace tuos
