#include "tools/app/trading/meter_listing.hpp"

#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

Table table_of_meters() {
  return {{"meter"}, {"nodes"}, {"provider"}, {"network_provider"}, {"site"}, {"substitution"}, {"from"}, {"to"}};
}

/// With the nodes that the meter reads on any of the days `asked`.
std::vector<std::string> row_of_meter(const Register& parties, const MeteringPoint& point, DateRange asked) {
  std::set<std::string> nodes;
  for (const Date day : parties.meter_changes(point.meter, asked)) {
    for (const Node& node : parties.nodes_measured_by(point.meter, day)) nodes.insert(node.id);
  }
  return {point.meter,
          joined(nodes),
          point.provider,
          point.network_provider,
          point.site,
          point.substitution ? name_of(*point.substitution) : "",
          point.days.from == dawn ? "" : point.days.from.text(),
          point.days.to == eternity ? "" : point.days.to.text()};
}

}  // namespace

Report list_meters(const Register& parties, const Viewer& viewer, Date day) {
  std::set<std::string> meters;
  for (const Node& node : parties.nodes(day)) {
    if (!node.unmetered) meters.insert(meter_of(node));
  }
  for (const auto& [meter, entries] : parties.roster().metering_points) {
    if (parties.metering_point(meter, day) != nullptr) meters.insert(meter);
  }
  Table table = table_of_meters();
  std::size_t unprovided = 0;
  for (const std::string& meter : meters) {
    if (!viewer.sees_meter(meter, day)) continue;
    MeteringPoint point{.meter = meter};
    for (const MeteringPoint& each : parties.metering_history(meter)) {
      if (each.days.contains(day)) point = each;
    }
    unprovided += point.provider.empty() ? 1 : 0;
    table.add(row_of_meter(parties, point, {day, day}));
  }
  Report report = listing(std::move(table), "There is no meter to show on " + day.text() + ".", answer_at(day.text()));
  if (unprovided > 0) report.say(fmt::format("The register names no provider for {}.", counted(unprovided, "meter")));
  return report;
}

Report list_meter_history(const Register& parties, const Viewer& viewer) {
  Table table = table_of_meters();
  for (const auto& [meter, entries] : parties.roster().metering_points) {
    for (const MeteringPoint& point : parties.metering_history(meter)) {
      if (viewer.sees_meter_within(meter, point.days)) table.add(row_of_meter(parties, point, point.days));
    }
  }
  return listing(std::move(table), "The metering register has no entry to show.");
}

}  // namespace tuos
