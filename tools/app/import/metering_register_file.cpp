// Our own file for the metering register (Rules 4.8.2.1, Appendix B1).

#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

/// How many rows a file has for each meter.
using RowsByMeter = ByName<int>;

/// What the register says on the row's days.
std::vector<MeteringPoint> entries_under(const MeteringPoint& point, const LogView& before) {
  std::vector<MeteringPoint> held = before.reference().parties.metering_history(point.meter);
  std::erase_if(held, [&](const MeteringPoint& each) { return !each.days.overlaps(point.days); });
  return held;
}

bool says_the_same(MeteringPoint held, const MeteringPoint& point) {
  held.days = point.days;
  return held == point;
}

Tally compare_metering_point(const MeteringPoint& point, const LogView& before) {
  Date uncovered = point.days.from;
  for (const MeteringPoint& each : entries_under(point, before)) {
    if (!says_the_same(each, point)) return {.corrected = 1};
    if (each.days.from <= uncovered) uncovered = each.days.to + 1;
  }
  return Tally::of(uncovered > point.days.to, true);
}

std::optional<Fault> check_meter_is_known(const MeteringPoint& point, const Register& parties) {
  const auto reads_within = [&](DateRange days) {
    return std::ranges::any_of(parties.meter_changes(point.meter, days),
                               [&](Date day) { return !parties.nodes_measured_by(point.meter, day).empty(); });
  };
  if (reads_within(point.days)) return std::nullopt;
  const std::string name = in_quotes(point.meter);
  // A row that takes a provider away must be possible after the meter's last node has gone.
  if (reads_within({})) {
    if (point.provider.empty() && point.network_provider.empty()) return std::nullopt;
    return Fault{"meter", name + " reads no node on any of this row's days; check them against the Nodes file"};
  }
  for (const NodeEntry& entry : parties.stretches(point.meter, {})) {
    if (!entry.node.meter.empty())
      return Fault{"meter",
                   fmt::format("the node {} is read by the meter {}; name that", name, in_quotes(entry.node.meter))};
  }
  return Fault{"meter", "unknown meter " + name + "; it must be a node, or be in the column meter of a Nodes file"};
}

/// A change of provider that lacks its date would hand over all the meter's past readings.
Message caution_if_undated_change(const MeteringPoint& point, const LogView& before) {
  if (point.days.from != dawn) return "";
  for (const MeteringPoint& held : entries_under(point, before)) {
    for (const auto party : {&MeteringPoint::provider, &MeteringPoint::network_provider}) {
      if ((held.*party).empty() || (point.*party).empty() || held.*party == point.*party) continue;
      return fmt::format("this row has no `from`, so the past readings of {} go from {} to {} too",
                         in_quotes(point.meter), held.*party, point.*party);
    }
  }
  return "";
}

/// A row that only adds a last day to an entry says nothing of the days after it, and so ends nothing.
Message warning_if_it_ends_nothing(const MeteringPoint& point, const LogView& before) {
  const std::vector<MeteringPoint> held = entries_under(point, before);
  if (held.size() != 1 || !says_the_same(held[0], point) || held[0].days.from > point.days.from ||
      held[0].days.to <= point.days.to)
    return "";
  return fmt::format(
      "the entry of {} goes on after {}; to end it, add a row from {} that names the next provider, or none",
      in_quotes(point.meter), point.days.to.text(), (point.days.to + 1).text());
}

Fact metering_point_fact(Row& row, const std::shared_ptr<RowsByMeter>& rows) {
  const MeteringPoint point{.meter = std::string(row.id("meter")),
                            .provider = std::string(row.optional_id("provider")),
                            .network_provider = std::string(row.optional_id("network_provider")),
                            .site = row.cell("site").empty() ? "" : row.text("site"),
                            .substitution = row.cell("substitution").empty()
                                                ? std::nullopt
                                                : std::optional(row.choice<Substitute>("substitution")),
                            .days = days_cells(row)};
  ++(*rows)[point.meter];
  const auto replaced = [point](const LogView& before) {
    std::vector<Event> held;
    for (const MeteringPoint& each : entries_under(point, before)) held.push_back(to_event(each));
    return held;
  };
  return {
      .event = to_event(point),
      .extent = {point.days.from.days, point.days.to.days},
      .compare = [point](const LogView& before) { return compare_metering_point(point, before); },
      .replaced = replaced,
      .check = [point](const ImportContext& context) { return check_meter_is_known(point, context.reference.parties); },
      .cautions = {[point](const ImportContext& context) { return caution_if_undated_change(point, context.before); }},
      .spent =
          [point, rows](const LogView& before) {
            return rows->at(point.meter) == 1 ? warning_if_it_ends_nothing(point, before) : Message();
          }};
}

}  // namespace

std::vector<FileKind> metering_register_kinds() {
  return {{.name = "metering-points",
           .columns = {"meter", "provider", "network_provider", "site", "substitution", "from", "to"},
           .required = 2,
           .open = fact_per_row_with<RowsByMeter, metering_point_fact>}};
}

}  // namespace tuos
