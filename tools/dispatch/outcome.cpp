#include "tools/dispatch/interval_solver.hpp"

#include <algorithm>

namespace tuos {
namespace {

class OutcomeReader {
 public:
  OutcomeReader(const Formulation& model, const std::vector<double>& dispatch, const Solution& pricing)
      : model_(model), market_(model.market), dispatch_(dispatch), pricing_(pricing) {}

  Cleared read() {
    read_paths();
    read_imposed();
    read_contingencies();
    for (const auto& entry : market_.requirements) cleared_.reserve_prices[entry.first] = {};
    for (const auto& [reserve, row] : model_.requirement_rows)
      cleared_.reserve_prices[reserve] = rounded<Price>(pricing_.duals[row]);
    std::vector<double> loads(market_.network->buses.size());
    cleared_.nodes.reserve(market_.units.size());
    for (std::size_t i = 0; i < market_.units.size(); ++i) {
      read_unit(i);
      loads[market_.units[i].bus] -= std::min(real(cleared_.nodes.back().mw), 0.0);
    }
    const std::vector<BusPrice> prices = price_components(*market_.network, pricing_.duals, shadows_, loads);
    for (ClearedNode& node : cleared_.nodes) node.at = prices[node.bus];
    read_violations();
    cleared_.cost = rounded<Money>(cost_);
    std::ranges::stable_sort(cleared_.items, {},
                             [](const ClearedItem& item) { return std::tie(item.kind, item.name); });
    return std::move(cleared_);
  }

 private:
  void note_binding(RunItem kind, const std::string& name, double mw, double shadow) {
    const auto price = rounded<Price>(std::abs(shadow));
    if (!price.zero()) cleared_.items.push_back({kind, name, rounded<Power>(mw), price});
  }

  void read_paths() {
    for (std::size_t i = 0; i < model_.paths.size(); ++i) {
      const Path& path = market_.network->paths[i];
      const double flow = model_.flow(i, dispatch_);
      const double shadow = shadows_.emplace_back(-pricing_.reduced_costs[model_.paths[i].flow]);
      cleared_.flows.push_back(
          {rounded<Power>(flow), path.resistance > 0 ? rounded<Power>(path.loss_at(flow)) : Power{}});
      if (std::abs(shadow) <= negligible) continue;
      cleared_.flows.back().shadow = rounded<Price>(std::abs(shadow));
      note_binding(RunItem::binding_line, path.id, flow, shadow);
    }
  }

  void read_imposed() {
    for (std::size_t i = 0; i < market_.imposed.size(); ++i) {
      if (model_.imposed_rows[i] < 0) continue;
      const Imposed& imposed = market_.imposed[i];
      const double dual = pricing_.duals[model_.imposed_rows[i]];
      if (imposed.on_path) shadows_[imposed.index] -= dual;
      note_binding(RunItem::binding_constraint, imposed.id,
                   imposed.on_path ? model_.flow(imposed.index, dispatch_) : model_.output(imposed.index, dispatch_),
                   dual);
    }
  }

  /// A limit after a contingency bears on the line that is watched, and by its share on the path that is lost.
  void read_contingencies() {
    if (model_.watch_rows.empty()) return;
    const ContingencyStudy& study = *market_.contingencies;
    const std::vector<double> flows = model_.flows(dispatch_);
    for (const auto& [watch, row] : model_.watch_rows) {
      const ContingencyStudy::Trip& trip = study.trips[watch.trip];
      const double shadow = -watch.sign() * pricing_.duals[row];
      shadows_[watch.line] += shadow;
      shadows_[trip.path] += shadow * trip.shares[watch.line];
      const double after = study.flow_after(watch, flows);
      note_binding(RunItem::binding_contingency, study.name(watch), after, shadow);
      const ContingencyStudy::Overload overload{watch, watch.sign() * after - study.rating(watch)};
      ContingencyStudy::Overload& worst = worst_overloads_.try_emplace(watch.line, overload).first->second;
      if (overload.mw > worst.mw + negligible) worst = overload;
    }
  }

  /// A block that the prices leave indifferent. Those of one offer all have one price.
  void note_marginal(const std::string& name, const Ladder& ladder, Columns columns, Power mw) {
    for (int i = 0; i < columns.count; ++i) {
      if (ladder.steps[i].mw == 0 || std::abs(pricing_.reduced_costs[columns.first + i]) > negligible) continue;
      cleared_.items.push_back(
          {RunItem::marginal_offer, name, mw, rounded<Price>(ladder.steps[i].price), ladder.event});
      return;
    }
  }

  void read_unit(std::size_t index) {
    const Unit& unit = market_.units[index];
    const Formulation::OfUnit& its = model_.units[index];
    ClearedNode& node = cleared_.nodes.emplace_back(
        ClearedNode{unit.node, unit.bus, unit.region, rounded<Power>(model_.output(index, dispatch_))});
    cost_ += unit.energy.cost_at(unit.energy.from + its.energy.sum(dispatch_));
    if (!unit.ramps.empty() && unit.start) cleared_.items.push_back({RunItem::start, unit.node, *unit.start});
    double ramp_shadow = 0;
    for (const int row : its.ramp_rows) ramp_shadow += std::abs(pricing_.duals[row]);
    if (!its.ramp_rows.empty()) note_binding(RunItem::binding_ramp, unit.node, real(node.mw), ramp_shadow);
    const auto binds = [&](int row) { return std::abs(pricing_.duals[row]) > negligible; };
    if (ramp_shadow <= negligible && std::ranges::none_of(its.imposed_rows, binds))
      note_marginal(unit.node, unit.energy, its.energy, node.mw);
    for (const ReserveCategory category : all_reserves) {
      const Ladder& ladder = unit.reserves.of(category);
      const Price* price =
          ladder.empty() ? nullptr : find_in(cleared_.reserve_prices, ReserveMarket{unit.region, category});
      if (price == nullptr) continue;
      const double mw = its.reserves.of(category).sum(dispatch_);
      cost_ += ladder.cost_at(mw);
      node.reserves.of(category) = rounded<Power>(mw);
      if (price->positive())
        note_marginal(unit.node + " " + name_of(category), ladder, its.reserves.of(category), rounded<Power>(mw));
    }
  }

  std::string name_of_violated(const Formulation::Soft& soft) const {
    switch (soft.kind) {
      case RunItem::reserve_short: return reserve_name(model_.requirement_rows[soft.index].first);
      case RunItem::over_limit: return market_.network->paths[soft.index].id;
      case RunItem::over_constraint: return market_.imposed[soft.index].id;
      case RunItem::over_contingency: return market_.contingencies->name(worst_overloads_.at(soft.index).watch);
      default: return market_.units[soft.index].node;
    }
  }

  void read_violations() {
    double cost = 0;
    for (const Formulation::Soft& soft : model_.softs) {
      if (dispatch_[soft.column] <= negligible) continue;
      const double coefficient = model_.program.costs[soft.column];
      cost += coefficient * dispatch_[soft.column];
      const auto mw = rounded<Power>(dispatch_[soft.column]);
      if (!mw.zero()) cleared_.items.push_back({soft.kind, name_of_violated(soft), mw, rounded<Price>(coefficient)});
    }
    cleared_.violation_cost = rounded<Money>(cost);
  }

  const Formulation& model_;
  const IntervalMarket& market_;
  const std::vector<double>& dispatch_;
  const Solution& pricing_;
  std::vector<double> shadows_;
  std::map<std::size_t, ContingencyStudy::Overload> worst_overloads_;  ///< By line.
  double cost_ = 0;
  Cleared cleared_{.interval = market_.interval, .network = market_.network};
};

}  // namespace

Cleared outcome_of(const Formulation& model, const std::vector<double>& dispatch, const Solution& pricing) {
  return OutcomeReader(model, dispatch, pricing).read();
}

}  // namespace tuos
