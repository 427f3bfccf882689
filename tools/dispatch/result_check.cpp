#include "tools/dispatch/result_check.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

class ResultCheck {
 public:
  ResultCheck(const IntervalMarket& market, const Cleared& result)
      : market_(market), result_(result), network_(*market.network) {
    for (const ClearedItem& item : result.items) {
      if (is_violation(item.kind)) declared_[{item.kind, item.name}] = real(item.mw);
    }
    for (std::size_t i = 0; i < market.units.size(); ++i) check_unit(i);
    check_requirements();
    check_flows();
    check_contingencies();
    check_buses();
    for (const Imposed& imposed : market.imposed) {
      const Power mw = imposed.on_path ? result.flows[imposed.index].mw : result.nodes[imposed.index].mw;
      require(imposed.id, "what it limits", real(mw), imposed.range, declared(RunItem::over_constraint, imposed.id));
    }
  }

  std::vector<DispatchFinding> findings;

 private:
  static constexpr double tolerance = 0.01;
  /// What rounding can add for each figure in a sum.
  static constexpr double rounding = 0.00005;

  double declared(RunItem kind, const std::string& name) const { return value_in(declared_, std::pair(kind, name)); }

  void require(const std::string& subject, std::string_view what, double mw, Range range, double leeway = 0) {
    const double allowed = std::clamp(mw, range.least, std::max(range.least, range.most));
    if (std::abs(mw - allowed) <= tolerance + leeway) return;
    findings.push_back({DispatchCheck::feasible, market_.interval, subject,
                        fmt::format("{} is {}, and may not be {} {}", what, mw_text(mw),
                                    mw < allowed ? "below" : "above", mw_text(allowed))});
  }

  void check_unit(std::size_t index) {
    using enum ReserveCategory;
    const Unit& unit = market_.units[index];
    const ClearedNode& node = result_.nodes[index];
    const double relief = declared(unit.forecast > 0 ? RunItem::curtailed : RunItem::load_shed, unit.node);
    const double fixed = unit.forecast + (unit.forecast > 0 ? -relief : relief);
    const double output = real(node.mw);
    require(unit.node, "what is shed or curtailed", relief, {0, std::abs(unit.forecast)});
    require(unit.node, "its schedule", output, {fixed + unit.energy.from, fixed + unit.energy.top()});
    for (const ReserveCategory category : all_reserves)
      require(unit.node, name_of(category), node.reserve_mw(category), {0, unit.reserves.of(category).top()});
    const double up = node.reserve_mw(regulation_up);
    const double down = node.reserve_mw(regulation_down);
    const double raising = up + node.reserve_mw(contingency) + node.reserve_mw(dispatchable);
    if (raising > 0) require(unit.node, "its schedule with its reserves", output + raising, {.most = unit.ceiling});
    if (down > 0) require(unit.node, "its schedule less Rd", output - down, {.least = fixed + unit.energy.from});
    const Range reach = unit.reach(market_.minutes);
    const double over = declared(RunItem::over_ramp, unit.node);
    require(unit.node, "its ramp up", output + up, {.most = reach.most}, over);
    require(unit.node, "its ramp down", output - down, {.least = reach.least}, over);
    if (auto finding = check_merit(market_, index, node, result_.reserve_prices, fixed, tolerance))
      findings.push_back(std::move(*finding));
  }

  void check_requirements() {
    std::map<ReserveMarket, double> held;
    for (const auto& entry : market_.requirements)
      held[entry.first] = declared(RunItem::reserve_short, reserve_name(entry.first));
    for (const ClearedNode& node : result_.nodes) {
      for (const ReserveCategory category : all_reserves) {
        if (node.reserves.of(category)) held[{node.region, category}] += node.reserve_mw(category);
      }
    }
    for (const auto& [reserve, mw] : held) {
      const double required = value_in(market_.requirements, reserve);
      require(reserve_name(reserve), "the reserve", mw, {required, required},
              rounding * static_cast<double>(result_.nodes.size()));
    }
  }

  void check_flows() {
    for (std::size_t i = 0; i < network_.paths.size(); ++i) {
      const Path& path = network_.paths[i];
      require(path.id, "its flow", real(result_.flows[i].mw), path.limits,
              path.is_link ? 0 : declared(RunItem::over_limit, path.id));
    }
    for (const Network::Loop& loop : network_.loops) {
      double sum = 0;
      for (const auto& [path, weight] : loop) sum += weight * real(result_.flows[path].mw);
      require(network_.paths[loop.front().first].id, "the flow around its loop", sum, {0, 0},
              rounding * static_cast<double>(loop.size()));
    }
  }

  /// A violation is declared once for a line, under its worst contingency.
  void check_contingencies() {
    const ContingencyStudy& study = *market_.contingencies;
    if (study.trips.empty()) return;
    std::vector<double> flows;
    flows.reserve(result_.flows.size());
    for (const ClearedFlow& flow : result_.flows) flows.push_back(real(flow.mw));
    const std::vector<ContingencyStudy::Overload> found = study.overloads(flows, 0);
    std::vector<double> leeway(flows.size());
    for (const auto& each : found) {
      double& its = leeway[each.watch.line];
      its = std::max(its, declared(RunItem::over_contingency, study.name(each.watch)));
    }
    for (const auto& each : found) {
      const double rating = study.rating(each.watch);
      require(study.name(each.watch), "its flow", study.flow_after(each.watch, flows), {-rating, rating},
              leeway[each.watch.line]);
    }
  }

  void check_buses() {
    std::vector<double> balance(network_.buses.size());
    std::vector<double> leeway(balance.size());
    std::vector<const ClearedNode*> first(balance.size());
    for (const ClearedNode& node : result_.nodes) {
      balance[node.bus] += real(node.mw);
      leeway[node.bus] += rounding;
      const ClearedNode*& other = first[node.bus];
      if (other == nullptr) other = &node;
      if (other->at.price == node.at.price) continue;
      findings.push_back({DispatchCheck::price, market_.interval, node.node,
                          fmt::format("its price is {}, but that of {} at the same bus is {}", node.at.price.text(),
                                      other->node, other->at.price.text())});
    }
    for (std::size_t i = 0; i < network_.paths.size(); ++i) {
      const Path& path = network_.paths[i];
      const double flow = real(result_.flows[i].mw);
      const double loss = path.resistance > 0 ? path.loss_at(flow) : 0;
      balance[path.from] -= flow + loss / 2;
      balance[path.to] += flow - loss / 2;
    }
    for (std::size_t bus = 0; bus < balance.size(); ++bus)
      require(network_.buses[bus].id, "the bus's surplus", balance[bus], {0, 0}, leeway[bus]);
  }

  const IntervalMarket& market_;
  const Cleared& result_;
  const Network& network_;
  std::map<std::pair<RunItem, std::string>, double> declared_;
};

}  // namespace

std::vector<DispatchFinding> check_result(const IntervalMarket& market, const Cleared& result) {
  return ResultCheck(market, result).findings;
}

}  // namespace tuos
