#include "tools/app/billing/order_listing.hpp"

#include "tools/app/gate/answers.hpp"

namespace tuos {

Report list_orders(const Orders& recorded) {
  Table table{{"order"},
              {"action"},
              {"market"},
              {"intervals"},
              {"charge"},
              {"percent", Cells::decimal},
              {"area"},
              {"account"},
              {"borne_by"},
              {"released_percent", Cells::decimal},
              {"cancelled_percent", Cells::decimal},
              {"event", Cells::count}};
  for (const auto& [id, each] : recorded.regulator_orders) {
    const RegulatorOrder& order = each.value;
    std::map<ReleaseAction, Percent> gone;
    for (const auto& entry : recorded.releases) {
      if (entry.second.value.order == id) gone[entry.second.value.action] += entry.second.value.percent;
    }
    const auto of_hold = [&](const std::string& text) { return order.action == OrderAction::hold ? text : ""; };
    table.add({id, name_of(order.action), name_of(order.market), order.intervals.text(), of_hold(order.charge),
               of_hold(order.percent.text()), order.area, order.account, order.borne_by,
               of_hold(gone[ReleaseAction::release].text()), of_hold(gone[ReleaseAction::cancel].text()),
               std::to_string(each.event)});
  }
  return listing(std::move(table), "No order is recorded. Import an Orders file.");
}

}  // namespace tuos
