#include "tools/app/dispatch/dispatch.hpp"

#include "tools/app/gate/answers.hpp"

namespace tuos {

Report list_network(const LogView& view, Date day) {
  const Grid& grid = view.grid();
  Table table{{"kind"},
              {"name"},
              {"at"},
              {"to"},
              {"min_mw", Cells::decimal},
              {"max_mw", Cells::decimal},
              {"reactance", Cells::decimal},
              {"resistance", Cells::decimal},
              {"note"}};
  const auto text = [](const std::optional<Power>& mw) { return mw ? mw->text() : ""; };
  for (const Bus& bus : grid.buses.on(day)) table.add({"bus", bus.id, name_of(bus.region), "", "", "", "", "", ""});
  for (const AcLine& line : grid.lines.on(day))
    table.add({"line", line.id, line.from, line.to, text(-line.limit), text(line.limit), line.reactance.text(),
               line.resistance.text(), ""});
  for (const DcLink& link : grid.links.on(day))
    table.add({"link", link.id, link.from, link.to, text(-link.reverse_limit), text(link.limit), "", "", ""});
  for (const auto& [id, outage] : grid.outages) {
    if (outage.intervals.days().contains(day))
      table.add({"outage", id, outage.line, "", "", "", "", "", outage.intervals.text()});
  }
  for (const Contingency& given : grid.contingencies.on(day)) {
    if (!given.lifted)
      table.add({"contingency", given.id, given.line, "", "", "", "", "",
                 fmt::format("other lines may then carry {}% of their limits", real(given.rating))});
  }
  for (const auto& [id, given] : grid.constraints) {
    if (given.intervals.days().contains(day))
      table.add({"constraint", id, given.node + given.line, "", text(given.least), text(given.most), "", "",
                 given.intervals.text()});
  }
  for (const Node& node : view.reference().parties.nodes(day)) {
    if (!node.bus.empty())
      table.add({"node", node.id, node.bus, "", "", "", "", "", node.price_taker ? name_of(*node.price_taker) : ""});
  }
  return listing(std::move(table), "No network is registered on " + day.text() + ".", answer_at(day.text()));
}

}  // namespace tuos
