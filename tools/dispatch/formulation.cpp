#include "tools/dispatch/formulation.hpp"

#include <numeric>

namespace tuos {

double Columns::sum(const std::vector<double>& values) const {
  return std::accumulate(values.begin() + first, values.begin() + first + count, 0.0);
}

Formulation::Formulation(const IntervalMarket& given, Limits limits) : market(given) {
  const Network& network = *market.network;
  for (std::size_t bus = 0; bus < network.buses.size(); ++bus)
    program.add_row({0, 0}, network.island[bus] == bus ? LinearProgram::basic : LinearProgram::at_least);
  for (std::size_t i = 0; i < network.paths.size(); ++i) add_path(i, limits);
  for (const Network::Loop& loop : network.loops) {
    const int row = program.add_row({0, 0}, LinearProgram::at_least);
    for (const auto& [path, weight] : loop) put_flow(row, path, weight);
  }
  for (const auto& [reserve, mw] : market.requirements) {
    if (mw == 0) continue;
    const int row = program.add_row({mw, mw});
    program.put(row, add_soft(RunItem::reserve_short, requirement_rows.size(), market.coefficients.reserve, mw), 1);
    requirement_rows.emplace_back(reserve, row);
  }
  first_limit_row = program.rows.size();
  for (std::size_t i = 0; i < market.units.size(); ++i) add_unit(i);
  imposed_rows.assign(market.imposed.size(), -1);
  for (std::size_t i = 0; i < market.imposed.size(); ++i) {
    if (limits != Limits::none || !market.imposed[i].on_path) add_imposed(i);
  }
}

double Formulation::flow(std::size_t path, const std::vector<double>& values) const {
  const OfPath& its = paths[path];
  return values[its.flow] + (its.over.count == 0 ? 0 : values[its.over.first] - values[its.over.first + 1]);
}

std::vector<double> Formulation::flows(const std::vector<double>& values) const {
  std::vector<double> all;
  all.reserve(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) all.push_back(flow(i, values));
  return all;
}

double Formulation::output(std::size_t unit, const std::vector<double>& values) const {
  const Unit& given = market.units[unit];
  const double relief = units[unit].relief.sum(values);
  return given.forecast + (given.forecast > 0 ? -relief : relief) + given.energy.from + units[unit].energy.sum(values);
}

void Formulation::put(int row, Columns columns, double value) {
  for (int i = 0; i < columns.count; ++i) program.put(row, columns.first + i, value);
}

void Formulation::put_flow(int row, std::size_t path, double value) {
  program.put(row, paths[path].flow, value);
  if (paths[path].over.count == 0) return;
  program.put(row, paths[path].over.first, value);
  program.put(row, paths[path].over.first + 1, -value);
}

double Formulation::put_output(int row, std::size_t unit) {
  const Unit& given = market.units[unit];
  put(row, units[unit].relief, given.forecast > 0 ? -1 : 1);
  put(row, units[unit].energy, 1);
  return given.forecast + given.energy.from;
}

int Formulation::add_soft(RunItem kind, std::size_t index, double cost, double most) {
  const int column = program.add_column({0, most}, cost);
  softs.push_back({column, kind, index});
  shares.push_back(
      {column, kind == RunItem::reserve_short ? Tier::reserves : Tier::energy, {0, most == unbounded ? 1 : most}});
  return column;
}

Columns Formulation::add_ladder(const Ladder& ladder, int row, Tier tier) {
  const Columns columns{static_cast<int>(program.columns.size()), static_cast<int>(ladder.steps.size())};
  for (const Ladder::Step& step : ladder.steps)
    shares.push_back({program.add_column({0, step.mw}, step.price), tier, {0, step.mw}});
  if (row >= 0) put(row, columns, 1);
  return columns;
}

void Formulation::add_path(std::size_t index, Limits limits) {
  const Path& path = market.network->paths[index];
  OfPath& its = paths.emplace_back();
  its.flow = program.add_column(limits == Limits::none ? Range{} : path.limits, 0,
                                path.is_link ? LinearProgram::at_least : LinearProgram::basic);
  if (path.is_link) shares.push_back({its.flow, Tier::links, path.limits});
  if (!path.is_link && limits == Limits::soft) {
    its.over = {add_soft(RunItem::over_limit, index, market.coefficients.line), 2};
    add_soft(RunItem::over_limit, index, market.coefficients.line);
  }
  const auto from = static_cast<int>(path.from);
  const auto to = static_cast<int>(path.to);
  put_flow(from, index, -1);
  put_flow(to, index, 1);
  const int count = path.pieces();
  if (count == 0) return;
  const int row = program.add_row({0, 0}, LinearProgram::at_least);
  put_flow(row, index, 1);
  its.pieces = {static_cast<int>(program.columns.size()), 2 * count};
  for (int i = 0; i < 2 * count; ++i) {
    const int piece = i % count;
    const int column = program.add_column({0, piece + 1 == count ? unbounded : piece + 1}, 0,
                                          i == 0 ? LinearProgram::basic : LinearProgram::at_least);
    program.put(row, column, i < count ? -1 : 1);
    program.put(from, column, -path.slope(piece) / 2);
    program.put(to, column, -path.slope(piece) / 2);
  }
}

void Formulation::add_unit(std::size_t index) {
  const Unit& unit = market.units[index];
  OfUnit& its = units.emplace_back();
  // A forecast of zero has its column too, so that the next interval can start from this one's basis.
  if (unit.forecast != 0 || unit.energy.empty())
    its.relief = {add_soft(unit.forecast > 0 ? RunItem::curtailed : RunItem::load_shed, index, unit.relief_cost,
                           std::abs(unit.forecast)),
                  1};
  its.energy = add_ladder(unit.energy, -1, Tier::energy);
  Range& balance = program.rows[unit.bus];
  balance.most = balance.least -= put_output(static_cast<int>(unit.bus), index);
  for (const auto& [reserve, row] : requirement_rows) {
    if (reserve.first == unit.region)
      its.reserves.of(reserve.second) = add_ladder(unit.reserves.of(reserve.second), row, Tier::reserves);
  }
  limit_unit(index);
}

/// Joint capacity and joint ramping (Rules 3.6.1.4(b), (d)).
void Formulation::limit_unit(std::size_t index) {
  using enum ReserveCategory;
  const Unit& unit = market.units[index];
  OfUnit& its = units[index];
  const ByReserve<Columns>& reserves = its.reserves;
  if (reserves.of(regulation_up).count + reserves.of(contingency).count + reserves.of(dispatchable).count > 0) {
    const int row = program.add_row({});
    program.rows[row].most = unit.ceiling - put_output(row, index);
    for (const ReserveCategory category : {regulation_up, contingency, dispatchable})
      put(row, reserves.of(category), 1);
  }
  if (reserves.of(regulation_down).count > 0) {
    const int row = program.add_row({.least = 0});
    put(row, its.energy, 1);
    put(row, reserves.of(regulation_down), -1);
  }
  if (unit.ramps.empty()) return;
  const Range reach = unit.reach(market.minutes);
  for (const bool rising : {true, false}) {
    const int row = program.add_row(rising ? Range{.most = reach.most - unit.energy.from}
                                           : Range{.least = reach.least - unit.energy.from});
    its.ramp_rows.push_back(row);
    put(row, its.energy, 1);
    put(row, reserves.of(rising ? regulation_up : regulation_down), rising ? 1 : -1);
    program.put(row, add_soft(RunItem::over_ramp, index, market.coefficients.ramp), rising ? -1 : 1);
  }
}

void Formulation::add_imposed(std::size_t index) {
  const Imposed& imposed = market.imposed[index];
  const int row = imposed_rows[index] = program.add_row({});
  if (imposed.on_path) put_flow(row, imposed.index, 1);
  if (!imposed.on_path) units[imposed.index].imposed_rows.push_back(row);
  const double fixed = imposed.on_path ? 0 : put_output(row, imposed.index);
  program.rows[row] = {imposed.range.least - fixed, imposed.range.most - fixed};
  for (const double sign : {1, -1})
    program.put(row, add_soft(RunItem::over_constraint, index, market.coefficients.constraint), sign);
}

void Formulation::add_watch(const Watch& watch) {
  const ContingencyStudy::Trip& trip = market.contingencies->trips[watch.trip];
  Columns& insecure = paths[watch.line].insecure;
  if (insecure.count == 0)
    insecure = {add_soft(RunItem::over_contingency, watch.line, market.coefficients.contingency), 1};
  const int row = watch_rows[watch] = program.add_row({.most = market.contingencies->rating(watch)});
  put_flow(row, watch.line, watch.sign());
  put_flow(row, trip.path, watch.sign() * trip.shares[watch.line]);
  put(row, insecure, -1);
}

bool Formulation::watch_contingencies(const std::vector<double>& values) {
  if (market.contingencies->trips.empty()) return false;
  std::vector<ContingencyStudy::Overload> found = market.contingencies->overloads(flows(values), -negligible);
  std::erase_if(found, [&](const auto& each) { return watch_rows.contains(each.watch); });
  std::vector<double> worst;
  worst.reserve(paths.size());
  for (const OfPath& path : paths) worst.push_back(path.insecure.sum(values));
  for (const auto& [watch, mw] : found) worst[watch.line] = std::max(worst[watch.line], mw);
  const std::size_t before = watch_rows.size();
  for (const auto& [watch, mw] : found) {
    if (mw >= worst[watch.line] - negligible) add_watch(watch);
  }
  return watch_rows.size() > before;
}

}  // namespace tuos
