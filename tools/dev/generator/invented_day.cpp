#include "tools/dev/generator/invented_day.hpp"

#include "tools/dev/generator/random.hpp"

namespace tuos {
namespace {

using Hourly = std::array<std::int64_t, 25>;
/// Thousandths, at the start of each hour.
constexpr Hourly demand{720, 690,  660, 640, 640, 660, 690, 740, 820, 890, 940, 970, 960,
                        980, 1000, 980, 950, 940, 980, 970, 940, 890, 830, 770, 720};
constexpr Hourly sun{0, 0, 0, 0, 0, 0, 40, 250, 520, 740, 880, 950, 960, 910, 790, 590, 330, 80, 0, 0, 0, 0, 0, 0, 0};

std::int64_t at_slot(const Hourly& shape, int slot) {
  const int hour = slot / slots_per_hour;
  return shape[hour] + (shape[hour + 1] - shape[hour]) * (slot % slots_per_hour) / slots_per_hour;
}

/// What sets one day apart.
struct Weather {
  Weather(Date day, Random& random)
      : level((day.weekday() >= 6 ? 880 : 1000) + random.between(-30, 30)),
        sunshine(random.between(550, 1000)),
        glut(day.weekday() == 7 || random.one_in(8)),
        link_congested(random.one_in(2)),
        line_congested(random.one_in(3)),
        substituted(random.one_in(4)) {}

  std::int64_t level;
  std::int64_t sunshine;
  bool glut;
  bool link_congested;
  bool line_congested;
  bool substituted;
};

bool within(int slot, int first_hour, int end_hour) {
  return slot >= first_hour * slots_per_hour && slot < end_hour * slots_per_hour;
}

/// In units of Power. Thermal plants are dispatched afterwards.
std::int64_t own_schedule(const InventedNode& at, const Weather& weather, int slot, Random& random) {
  const std::int64_t full = at.size * 10;
  switch (at.plant) {
    case Plant::load:
      return -full * at_slot(demand, slot) * weather.level / 1'000'000 * random.between(9'800, 10'200) / 10'000;
    case Plant::solar:
      return full * at_slot(sun, slot) * weather.sunshine / 1'000'000 * random.between(9'000, 10'000) / 10'000;
    case Plant::battery: return within(slot, 10, 14) ? -full : within(slot, 18, 21) ? full * 11 / 10 : 0;
    default: return 0;
  }
}

void dispatch(const InventedMarket& market, const Weather& weather, int slot, Random& random,
              std::vector<PriceCurve>& curves) {
  Wide shortfall = 0;
  Wide thermal = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const InventedNode& at = market.nodes[i];
    const std::int64_t schedule = curves[i].schedule[slot].units = own_schedule(at, weather, slot, random);
    shortfall -= at.plant == Plant::load ? schedule * 1018 / 1000 : schedule;
    if (at.plant == Plant::thermal) thermal += at.size;
  }
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const InventedNode& at = market.nodes[i];
    if (at.plant == Plant::thermal && thermal > 0)
      curves[i].schedule[slot].units = narrow(std::max<Wide>(shortfall, 0) * at.size / thermal);
  }
}

void price(const InventedMarket& market, const Weather& weather, int slot, Random& random,
           std::vector<PriceCurve>& curves) {
  constexpr std::int64_t peso = 10'000;
  const std::int64_t load = at_slot(demand, slot) * weather.level / 1000;
  const std::int64_t tightness = load - at_slot(sun, slot) * weather.sunshine / 4000 - 450;
  std::int64_t marginal = 2'000 * peso + tightness * tightness * 180 + random.between(-150 * peso, 150 * peso);
  if (weather.glut && within(slot, 11, 13)) marginal = -random.between(peso, 2'500 * peso);
  if (within(slot, 18, 21) && random.one_in(60)) marginal = random.between(15'000 * peso, 32'000 * peso);
  const std::int64_t link =
      weather.link_congested && within(slot, 17, 21) ? random.between(1'500 * peso, 4'000 * peso) : 0;
  const std::int64_t line =
      weather.line_congested && within(slot, 13, 16) ? random.between(300 * peso, 1'200 * peso) : 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const InventedNode& at = market.nodes[i];
    PriceCurve& curve = curves[i];
    const std::int64_t regional = marginal + (at.node.region == Region::visayas ? link : 0);
    curve.marginal.edit()[slot] = {regional};
    curve.loss[slot] = {regional * (at.loss * load / 1000 + random.between(-300, 300)) / 1'000'000};
    curve.congestion.edit()[slot] = {line * at.shift / 1000};
    // Published components are rounded separately, so they sometimes miss the price by one in the last place.
    const Price rounding{random.one_in(14) ? random.between(0, 1) * 2 - 1 : 0};
    curve.price[slot] = curve.marginal[slot] + curve.loss[slot] + curve.congestion[slot] + rounding;
    curve.flag[slot] = weather.substituted && within(slot, 19, 20) ? PriceFlag::substituted : PriceFlag::ok;
  }
}

/// Thousandths of a kWh, as meters give them.
Energy to_watt_hours(Wide units) { return {narrow(units / 1000 * 1000)}; }

}  // namespace

InventedDay::InventedDay(const InventedMarket& market, Date day)
    : prices(market.nodes.size()), readings(market.nodes.size()), contracts(market.contracts.size()) {
  Random random{market.seed, static_cast<std::uint64_t>(day.days)};
  const Weather weather(day, random);
  for (int slot = 0; slot < slots_per_day; ++slot) {
    dispatch(market, weather, slot, random, prices);
    price(market, weather, slot, random, prices);
    for (std::size_t i = 0; i < prices.size(); ++i) {
      const Wide scheduled = energy_of_interval(prices[i].schedule[slot]).units;
      readings[i][slot] = to_watt_hours(scheduled * random.between(990'000, 1'010'000) / 1'000'000);
    }
    for (std::size_t i = 0; i < contracts.size(); ++i) {
      const InventedContract& contract = market.contracts[i];
      const Wide demanded = -energy_of_interval(prices[contract.buyer].schedule[slot]).units;
      contracts[i][slot] = to_watt_hours(demanded * contract.cover / 1000);
    }
  }
}

void InventedDay::add_noise(const InventedMarket& market, Date day) {
  Random random{market.seed, static_cast<std::uint64_t>(day.days), 0, 0};
  const auto moved = [&](Wide units) { return units * random.between(990'000, 1'010'000) / 1'000'000; };
  for (PriceCurve& curve : prices) {
    for (Power& each : curve.schedule) each = {narrow(moved(each.units))};
  }
  for (Curve<Energy>& curve : contracts) {
    for (Energy& each : curve) each = to_watt_hours(moved(each.units));
  }
}

}  // namespace tuos
