#include "tools/dispatch/market_reader.hpp"

#include "domain/text.hpp"
#include "events/fields.hpp"
#include "projections/day_fold.hpp"
#include "settlement/price_board.hpp"

namespace tuos {
namespace {

SeriesSet series_on(const LogView& view, Date day, EventType type) {
  return fold_series(*series_shape(type), view.day_events(day, {type}));
}

Ladder ladder_of(const OfferInForce& held) {
  const OfferCurve& curve = held.offer.curve;
  Ladder ladder{.from = real(curve.start), .event = held.event};
  Power begin = curve.start;
  for (const OfferBlock& block : curve.blocks)
    ladder.steps.push_back({real(block.up_to - std::exchange(begin, block.up_to)), real(block.price)});
  if (held.offer.product == Product::bid) {
    ladder.from = -real(begin);
    std::ranges::reverse(ladder.steps);
  }
  return ladder;
}

Parameter curtailment_of(const Node& node) {
  constexpr std::array by_class{Parameter::violation_non_scheduled, Parameter::violation_priority,
                                Parameter::violation_must_dispatch};
  return by_class.at(static_cast<std::size_t>(node.price_taker.value_or(PriceTaker::non_scheduled)));
}

}  // namespace

void DispatchGaps::add(const std::string& cause, const When& when) {
  When& held = noted_.try_emplace(cause, When{0, when.span}).first->second;
  held.count += when.count;
  held.span = {std::min(held.span.first, when.span.first), std::max(held.span.last, when.span.last)};
}

std::vector<std::string> DispatchGaps::lines(std::size_t most) const {
  std::vector<std::string> all;
  for (const auto& [cause, when] : noted_) {
    if (all.size() == most) break;
    all.push_back(fmt::format("{} ({}, {})", printable(cause), counted(when.count, "interval"), when.span.text()));
  }
  if (noted_.size() > most) all.push_back(fmt::format("and {} more", noted_.size() - most));
  return all;
}

MarketReader::MarketReader(const LogView& view, Date day)
    : view_(view),
      day_(day),
      offers_(view, day, std::nullopt),
      forecasts_(series_on(view, day, EventType::forecast)),
      requirements_(series_on(view, day, EventType::reserve_requirement)),
      buses_(view.grid().buses.on(day)),
      lost_load_(coefficient(Parameter::violation_load)) {
  const Register& parties = view.reference().parties;
  for (const Bus& bus : buses_) bus_indexes_.emplace(bus.id, bus_indexes_.size());
  for (const Node& node : parties.nodes(day)) {
    if (node.bus.empty() && !node.offtake.empty()) continue;
    const std::size_t* bus = find_in(bus_indexes_, node.bus);
    sites_.push_back({.node = node,
                      .account = parties.account(node.account, day),
                      .bus = bus == nullptr ? std::nullopt : std::optional(*bus),
                      .forecast = &value_in(forecasts_, Labels{node.id}),
                      .capacity = real(parties.maximum_output(node, day).value_or(Power{})),
                      .curtailment = coefficient(curtailment_of(node))});
    forecast_slots_ |= sites_.back().forecast->slots;
  }
  if (!view.reference().rules.is(Parameter::reserve_providers, Providers::any, day)) {
    providers_ = fold_day(day, view.day_events(day, {EventType::reserve_capacity}), view.reference()).listed_providers;
    for (const Provider& each : parties.providers.on(day)) providers_->emplace(each.node, each.category);
  }
  build_networks();
}

double MarketReader::coefficient(Parameter parameter) const {
  return real(view_.reference().rules.number<Price>(parameter, day_));
}

void MarketReader::build_networks() {
  const Grid& grid = view_.grid();
  std::vector<Path> all;
  const auto add = [&](const auto& given, Path path) {
    for (const std::string& bus : {given.from, given.to}) {
      if (bus_indexes_.contains(bus)) continue;
      network_faults_.push_back(
          fmt::format("the line {} ends at the bus {}, which is not registered that day", given.id, bus));
      return;
    }
    path.id = given.id;
    path.from = bus_indexes_.at(given.from);
    path.to = bus_indexes_.at(given.to);
    all.push_back(std::move(path));
  };
  for (const AcLine& line : grid.lines.on(day_))
    add(line, {.reactance = real(line.reactance),
               .resistance = real(line.resistance),
               .limits = {-real(line.limit), real(line.limit)}});
  for (const DcLink& link : grid.links.on(day_))
    add(link, {.is_link = true, .limits = {-real(link.reverse_limit), real(link.limit)}});
  Curve<std::set<std::string>> out;
  for (const auto& entry : grid.outages)
    for_each_slot(entry.second.intervals.slots_on(day_), [&](int slot) { out[slot].insert(entry.second.line); });
  std::vector<Contingency> listed = grid.contingencies.on(day_);
  std::erase_if(listed, [](const Contingency& each) { return each.lifted; });
  std::map<std::set<std::string>, Topology> known;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    Topology& topology = known[out[slot]];
    if (!topology.network) {
      std::vector<Path> in_service = all;
      std::erase_if(in_service, [&](const Path& path) { return out[slot].contains(path.id); });
      topology.network = std::make_shared<const Network>(buses_, std::move(in_service));
      topology.contingencies = std::make_shared<const ContingencyStudy>(*topology.network, listed);
    }
    topologies_[slot] = topology;
  }
}

void MarketReader::scale_loads(LoadScenario scenario, IntervalMarket& market) const {
  if (scenario == LoadScenario::expected) return;
  const double change = real(view_.reference().rules.number<Percent>(Parameter::load_scenario_percent, day_)) / 100;
  const double scale = scenario == LoadScenario::high ? 1 + change : 1 - change;
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    double& forecast = market.units[i].forecast;
    if (sites_[i].node.kind == NodeKind::customer && forecast < 0) forecast = real(rounded<Power>(forecast * scale));
  }
}

void MarketReader::add_reserves(const Site& site, const Offers& offers, const IntervalMarket& market,
                                Unit& unit) const {
  constexpr std::array products{Product::regulation_up, Product::regulation_down, Product::contingency,
                                Product::dispatchable};
  for (std::size_t i = 0; i < products.size(); ++i) {
    const OfferInForce* offer = find_in(offers, std::pair(unit.node, products[i]));
    if (offer != nullptr && (!providers_ || providers_->contains({unit.node, all_reserves[i]})))
      unit.reserves[i] = ladder_of(*offer);
  }
  if (site.node.kind == NodeKind::customer) return;
  if (unit.energy.top() < 0) unit.energy.steps.push_back({-unit.energy.top(), market.coefficients.offers.most});
  unit.ceiling = unit.energy.empty() ? site.capacity : unit.energy.top();
}

Unit MarketReader::unit_at(const Site& site, const Offers& offers, MarketReading& reading) const {
  const Node& node = site.node;
  const Interval interval = reading.market.interval;
  const bool customer = node.kind == NodeKind::customer;
  const bool forecast = site.forecast->slots[interval.slot];
  Unit unit{.node = node.id,
            .bus = site.bus.value_or(0),
            .region = node.region.value_or(site.bus ? buses_[*site.bus].region : Region::luzon),
            .forecast = forecast ? real(Power{site.forecast->columns[0][interval.slot]}) : 0};
  unit.relief_cost = unit.forecast > 0 ? site.curtailment : lost_load_;
  if (!site.bus) {
    reading.gaps.note(node.bus.empty()
                          ? node.id + " has no bus; give it one in a Nodes file"
                          : fmt::format("{} is at the bus {}, which is not registered that day", node.id, node.bus),
                      interval);
  }
  const auto first = offers.lower_bound({node.id, Product::energy});
  const bool offered = first != offers.end() && first->first.first == node.id;
  const bool trades = offered && site.account &&
                      view_.cash().may_trade(site.account->member, interval.end(), site.account->indirect_member);
  const bool takes_price = unit.forecast > 0 || (!customer && unit.forecast < 0);
  const OfferInForce* energy =
      offered ? find_in(offers, std::pair(node.id, customer ? Product::bid : Product::energy)) : nullptr;
  if (trades && energy != nullptr && (customer || !takes_price)) {
    unit.energy = ladder_of(*energy);
    unit.bids = customer;
    if (!customer) unit.ramps = energy->offer.curve.ramps;
  }
  if (trades && !takes_price) add_reserves(site, offers, reading.market, unit);
  if (offered && !trades)
    reading.warnings.note("the offers of " + node.id + " do not count, as its member may not trade", interval);
  if (trades && takes_price && !customer)
    reading.warnings.note(node.id + " has a forecast, so its offers are set aside", interval);
  if (forecast || node.unmetered) return unit;
  const bool forecast_today = site.forecast->slots.any();
  if (customer ? forecast_today || energy == nullptr : energy == nullptr && (forecast_today || node.price_taker)) {
    reading.gaps.note(node.id + " has no forecast; import it in a Forecasts file", interval);
  } else if (!offered) {
    reading.warnings.note(node.id + " has no offer and no forecast, and is scheduled at zero", interval);
  }
  return unit;
}

void MarketReader::add_imposed(MarketReading& reading) const {
  IntervalMarket& market = reading.market;
  const std::vector<Path>& paths = market.network->paths;
  for (const auto& [id, given] : view_.grid().constraints) {
    if (market.interval < given.intervals.first || market.interval > given.intervals.last) continue;
    const bool on_path = given.node.empty();
    const auto index = static_cast<std::size_t>(
        on_path ? std::ranges::find(paths, given.line, &Path::id) - paths.begin()
                : std::ranges::find(market.units, given.node, &Unit::node) - market.units.begin());
    if (index == (on_path ? paths.size() : market.units.size())) {
      reading.warnings.note(
          fmt::format("the constraint {} is passed over, as {} is out of service", id, given.node + given.line),
          market.interval);
      continue;
    }
    market.imposed.push_back(
        {id,
         on_path,
         index,
         {given.least ? real(*given.least) : -unbounded, given.most ? real(*given.most) : unbounded}});
  }
}

MarketReading MarketReader::at(int slot, LoadScenario scenario) const {
  MarketReading reading;
  IntervalMarket& market = reading.market;
  market.interval = {day_, slot};
  market.network = topologies_[slot].network;
  market.contingencies = topologies_[slot].contingencies;
  market.coefficients = {.reserve = coefficient(Parameter::violation_reserve),
                         .ramp = coefficient(Parameter::violation_ramp),
                         .constraint = coefficient(Parameter::violation_constraint),
                         .line = coefficient(Parameter::violation_line),
                         .contingency = coefficient(Parameter::violation_contingency),
                         .offers = {coefficient(Parameter::offer_price_floor), coefficient(Parameter::offer_price_cap)},
                         .reserve_cap = coefficient(Parameter::reserve_price_cap)};
  const Offers offers = offers_.in_force(slot);
  market.units.reserve(sites_.size());
  for (const Site& site : sites_) market.units.push_back(unit_at(site, offers, reading));
  scale_loads(scenario, market);
  for (const auto& [labels, series] : requirements_) {
    const ReserveMarket reserve{from_json<Region>(labels[0]), from_json<ReserveCategory>(labels[1])};
    if (series.slots[slot]) {
      market.requirements[reserve] = real(Power{series.columns[0][slot]});
    } else {
      reading.gaps.note(reserve_name(reserve) + " has no requirement, though it has at other times that day",
                        market.interval);
    }
  }
  for (const Unit& unit : market.units) {
    for (const ReserveCategory category : all_reserves) {
      const ReserveMarket reserve{unit.region, category};
      if (unit.reserves.of(category).empty() || !market.requirements.try_emplace(reserve, -1).second) continue;
      reading.warnings.note(reserve_name(reserve) + " is offered but has no requirement, so none is scheduled",
                            market.interval);
    }
  }
  std::erase_if(market.requirements, [](const auto& entry) { return entry.second < 0; });
  add_imposed(reading);
  for (const std::string& fault : network_faults_) reading.gaps.note(fault, market.interval);
  for (const std::string& fault : market.contingencies->faults) reading.gaps.note(fault, market.interval);
  for (const std::string& cause : market.contingencies->passed_over) reading.warnings.note(cause, market.interval);
  if (buses_.empty() || sites_.empty()) {
    reading.gaps = {};
    reading.gaps.note(sites_.empty() ? "no node is registered that day"
                                     : "no bus is registered that day; import Buses and Lines files",
                      market.interval);
  } else if (offers.empty()) {
    reading.gaps.note("all nodes: no offer is in force; a standing offer applies only from the day after it is entered",
                      market.interval);
  }
  return reading;
}

ByName<Power> schedules_in_log(const LogView& view, Interval interval) {
  const DayInputs inputs = fold_day(interval.day, view.day_events(interval.day, {EventType::prices}), view.reference());
  const PriceBoard prices(inputs);
  ByName<Power> schedules;
  for (const auto& [node, curve] : prices.curves()) {
    if (curve->slots[interval.slot]) schedules.emplace(node, curve->schedule[interval.slot]);
  }
  return schedules;
}

}  // namespace tuos
