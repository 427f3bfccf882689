#include "tools/app/dispatch/clearing_tables.hpp"

namespace tuos {
namespace {

void add_nodes(const Cleared& cleared, const std::string& end, Table& table) {
  for (const ClearedNode& node : cleared.nodes) {
    const BusPrice& at = node.at;
    table.add({end, node.node, node.mw.text(), at.price.text(), at.smp.text(), at.loss.text(), at.congestion.text(),
               cleared.network->buses[node.bus].id, name_of(node.region)});
  }
}

void add_flows(const Cleared& cleared, const std::string& end, Table& table) {
  const Network& network = *cleared.network;
  for (std::size_t i = 0; i < cleared.flows.size(); ++i) {
    const Path& path = network.paths[i];
    const ClearedFlow& flow = cleared.flows[i];
    table.add({end, path.id, network.buses[path.from].id, network.buses[path.to].id, flow.mw.text(),
               rounded<Power>(flow.mw.negative() ? -path.limits.least : path.limits.most).text(), flow.loss.text(),
               flow.shadow.text()});
  }
}

void add_reserves(const Cleared& cleared, const std::string& end, Table& table) {
  for (const auto& [reserve, price] : cleared.reserve_prices) {
    for (const ClearedNode& node : cleared.nodes) {
      const std::optional<Power>& mw = node.reserves.of(reserve.second);
      if (mw && node.region == reserve.first)
        table.add({end, name_of(reserve.first), name_of(reserve.second), node.node, mw->text(), price.text()});
    }
  }
}

void add_constraints(const Cleared& cleared, const std::string& end, Table& table) {
  for (const ClearedItem& item : cleared.items) {
    if (item.kind != RunItem::start) table.add({end, name_of(item.kind), item.name, item.mw.text(), item.price.text()});
  }
}

void add_summary(const Cleared& cleared, const std::string& end, Table& table) {
  Power load;
  Power loss;
  for (const ClearedNode& node : cleared.nodes) load -= std::min(node.mw, Power{});
  for (const ClearedFlow& flow : cleared.flows) loss += flow.loss;
  const auto [lowest, highest] =
      std::ranges::minmax_element(cleared.nodes, {}, [](const ClearedNode& node) { return node.at.price; });
  const auto binds = [](const ClearedItem& item) {
    return item.kind >= RunItem::binding_line && !is_violation(item.kind);
  };
  table.add({end, load.text(), loss.text(), cleared.cost.text(), cleared.violation_cost.text(), lowest->at.price.text(),
             highest->at.price.text(), cleared.unconstrained_price ? cleared.unconstrained_price->text() : "",
             std::to_string(std::ranges::count_if(cleared.items, binds)), std::to_string(cleared.violations())});
}

}  // namespace

Table clearing_table(const std::vector<Cleared>& intervals, ClearingTable which) {
  const auto filled = [&](std::vector<TableColumn> columns, void (*add)(const Cleared&, const std::string&, Table&)) {
    columns.insert(columns.begin(), {"interval_end"});
    Table table(std::move(columns));
    for (const Cleared& cleared : intervals) add(cleared, cleared.interval.text(), table);
    return table;
  };
  const auto figure = [](const char* name) { return TableColumn{name, Cells::decimal}; };
  switch (which) {
    case ClearingTable::nodes:
      return filled({{"node"},
                     figure("mw"),
                     figure("price"),
                     figure("smp"),
                     figure("loss"),
                     figure("congestion"),
                     {"bus"},
                     {"region"}},
                    add_nodes);
    case ClearingTable::flows:
      return filled({{"line"},
                     {"from_bus"},
                     {"to_bus"},
                     figure("mw"),
                     figure("limit_mw"),
                     figure("loss_mw"),
                     figure("shadow_price")},
                    add_flows);
    case ClearingTable::reserves:
      return filled({{"region"}, {"reserve"}, {"node"}, figure("mw"), figure("price")}, add_reserves);
    case ClearingTable::constraints:
      return filled({{"kind"}, {"name"}, figure("mw"), figure("price")}, add_constraints);
    case ClearingTable::summary: break;
  }
  return filled({figure("load_mw"),
                 figure("loss_mw"),
                 figure("cost"),
                 figure("violation_cost"),
                 figure("lowest_price"),
                 figure("highest_price"),
                 figure("unconstrained_price"),
                 {"binding", Cells::count},
                 {"violations", Cells::count}},
                add_summary);
}

}  // namespace tuos
