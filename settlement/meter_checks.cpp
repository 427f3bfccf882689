#include "settlement/meter_checks.hpp"

#include "domain/errors.hpp"

namespace tuos {
namespace {

struct Limits {
  Limits(const Rulebook& rules, Date day)
      : spike(rules.number<Percent>(Parameter::spike_percent, day)),
        capacity(rules.number<Percent>(Parameter::capacity_tolerance_percent, day)),
        schedule(rules.number<Percent>(Parameter::schedule_tolerance_percent, day)),
        least(energy_of_interval(rules.number<Power>(Parameter::tolerance_mw, day))) {}

  Percent spike;
  Percent capacity;
  Percent schedule;
  Energy least;
};

Energy size_of(Energy energy) { return std::max(energy, -energy); }

/// Whether `actual` misses `expected` by more than both the percentage and the rulebook's least tolerance in MW.
bool beyond_tolerance(Energy actual, Energy expected, Percent tolerance, Energy least) {
  const Energy miss = size_of(actual - expected);
  return miss > least && miss.units * Percent::one * 100 > Wide{size_of(expected).units} * tolerance.units;
}

/// A spike stands far above both its neighbours.
std::string spike_at(const ReadingCurve& reading, int slot, const Limits& limits) {
  if (slot == 0 || slot == slots_per_day - 1 || !reading.slots[slot - 1] || !reading.slots[slot + 1]) return "";
  const Energy around = std::max(size_of(reading.flow[slot - 1]), size_of(reading.flow[slot + 1]));
  const Energy own = size_of(reading.flow[slot]);
  if (own < around || !beyond_tolerance(own, around, limits.spike, limits.least)) return "";
  return reading.flow[slot].text() + " MWh between " + reading.flow[slot - 1].text() + " and " +
         reading.flow[slot + 1].text();
}

std::string caution_at(Anomaly anomaly, const NodeDay& at, int slot, std::optional<Power> capacity,
                       const Limits& limits) {
  if (!at.reading->slots[slot]) return anomaly == Anomaly::gap ? "no reading" : "";
  const Energy flow = at.reading->flow[slot];
  if (anomaly == Anomaly::spike) return spike_at(*at.reading, slot, limits);
  if (anomaly == Anomaly::over_capacity && capacity) {
    const Energy most = energy_of_interval(*capacity);
    if (size_of(flow) > most && beyond_tolerance(size_of(flow), most, limits.capacity, {})) {
      return flow.text() + " MWh against a capacity of " + most.text();
    }
  }
  if (anomaly == Anomaly::far_from_schedule && at.published->slots[slot]) {
    const Energy scheduled = energy_of_interval(at.published->schedule[slot]);
    if (beyond_tolerance(flow, scheduled, limits.schedule, limits.least))
      return flow.text() + " MWh against a schedule of " + scheduled.text();
  }
  return "";
}

std::optional<Energy> interpolate(const ReadingCurve& reading, const SlotSet& good, int slot) {
  int before = slot;
  int after = slot;
  while (before >= 0 && !good[before]) --before;
  while (after < slots_per_day && !good[after]) ++after;
  if (before < 0 || after == slots_per_day) return std::nullopt;
  const Energy rise = reading.flow[after] - reading.flow[before];
  return reading.flow[before] + Energy{narrow(scale_half_even(rise.units, slot - before, after - before))};
}

}  // namespace

std::vector<Finding> check_meters(const MarketDay& market) {
  const Reference& reference = market.setup.reference;
  const Limits limits(reference.rules, market.day);
  std::vector<Finding> findings;
  for (const NodeDay& at : market.nodes) {
    if (at.node.unmetered) continue;
    const auto capacity = reference.parties.maximum_output(at.node, market.day);
    const auto agreed = agreed_substitute(reference.parties, at.node, market.day);
    for (const Anomaly anomaly : {Anomaly::gap, Anomaly::spike, Anomaly::over_capacity, Anomaly::far_from_schedule}) {
      bool running = false;
      for (int slot = 0; slot < slots_per_day; ++slot) {
        const std::string caution = caution_at(anomaly, at, slot, capacity, limits);
        if (!caution.empty() && !running)
          findings.push_back({at.node.id, anomaly, {.first = {market.day, slot}}, caution, agreed});
        running = !caution.empty();
        if (running) findings.back().intervals.last = {market.day, slot};
      }
    }
  }
  return findings;
}

void DispatchedOutput::add(const NodeDay& at, Date day, const Series<Power>& told, const Rulebook& rules) {
  const auto tolerance = rules.number<Percent>(Parameter::dispatch_tolerance_percent, day);
  const Energy least = energy_of_interval(rules.number<Power>(Parameter::tolerance_mw, day));
  const SlotSet known = at.reading->slots & at.published->slots;
  unknown += slots_per_day - known.count();
  instructed += (known & told.slots).count();
  for_each_slot(known, [&](int slot) {
    const Energy planned = energy_of_interval(at.published->schedule[slot]);
    const Energy target = told.slots[slot] ? energy_of_interval(told.value[slot]) : planned;
    scheduled += planned;
    expected += target;
    metered += at.flow(slot);
    outside += beyond_tolerance(at.flow(slot), target, tolerance, least) ? 1 : 0;
  });
}

std::optional<Substitute> agreed_substitute(const Register& parties, const Node& node, Date day) {
  const MeteringPoint* point = parties.metering_point_of(node, day);
  return point == nullptr ? std::nullopt : point->substitution;
}

ChosenMethod choose_method(std::optional<Substitute> asked, std::optional<Substitute> agreed) {
  const Substitute method = asked.value_or(agreed.value_or(Substitute::schedule));
  return {method, agreed == method};
}

Series<Energy> new_estimates(const NodeDay& at, Date day, const SlotSet& wanted, ChosenMethod chosen,
                             const NodeDay* week_before) {
  const Substitute method = chosen.method;
  if ((wanted & at.corrected).any())
    throw Refusal("{} has a notified correction on {}, which no reading replaces", at.node.id, day.text());
  Series<Energy> estimates;
  for_each_slot(wanted, [&](int slot) {
    std::optional<Energy> flow;
    if (method == Substitute::schedule && at.published->slots[slot])
      flow = energy_of_interval(at.published->schedule[slot]);
    if (method == Substitute::interpolate) flow = interpolate(*at.reading, at.reading->slots & ~wanted, slot);
    if (method == Substitute::previous_week && week_before != nullptr && week_before->reading->slots[slot])
      flow = week_before->flow(slot);
    if (!flow) {
      throw Refusal(
          "the {} {} gives no estimate for {} at {}; choose another, or narrow it with {} and {}. Nothing was "
          "recorded.",
          chosen.is_agreed ? "agreed method" : "method", name_of(method), at.node.id, Interval{day, slot}.text(),
          input("node"), input("day"));
    }
    estimates.slots[slot] = !at.reading->estimated[slot] || at.reading->flow[slot] != *flow;
    estimates.value[slot] = *flow;
  });
  return estimates;
}

}  // namespace tuos
