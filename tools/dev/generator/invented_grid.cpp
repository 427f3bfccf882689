#include "tools/dev/generator/invented_grid.hpp"

#include "tools/app/import/defaults.hpp"
#include "tools/app/import/memory_import.hpp"
#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/generator/random.hpp"
#include "tools/dispatch/clearing.hpp"
#include "tools/dispatch/recorded_run.hpp"

namespace tuos {
namespace {

constexpr std::array bus_prefixes{"LUZ", "VIS", "MIN"};
std::string bus_name(std::size_t region, std::size_t bus) {
  return fmt::format("{}{:02}", bus_prefixes.at(region), bus + 1);
}

/// One region's buses. Sizes are in kW.
struct Ring {
  std::vector<std::int64_t> load;
  std::vector<std::int64_t> plants;
  std::int64_t peak = 0;
  std::map<Plant, std::size_t> placed;
};

struct Placement {
  explicit Placement(const InventedMarket& market) {
    constexpr std::size_t most_buses = 20;
    for (std::size_t region = 0; region < rings.size(); ++region) {
      const auto is_its_plant = [&](const InventedNode& at) {
        return at.plant == Plant::thermal && at.node.region == static_cast<Region>(region);
      };
      rings[region].load.resize(std::min<std::size_t>(std::ranges::count_if(market.nodes, is_its_plant), most_buses));
      rings[region].plants.resize(rings[region].load.size());
    }
    for (const InventedNode& at : market.nodes) {
      Ring& ring = rings.at(static_cast<std::size_t>(at.node.region.value()));
      const std::size_t bus = buses.emplace_back(ring.placed[at.plant]++ % ring.load.size());
      if (at.plant == Plant::thermal) ++ring.plants[bus];
      if (at.plant != Plant::load) continue;
      ring.load[bus] += at.size;
      ring.peak += at.size;
    }
  }

  std::array<Ring, 3> rings;
  std::vector<std::size_t> buses;  ///< For each node.
};

std::string offer_rows(const InventedNode& at, std::int64_t mw, const std::string& times, Random& random) {
  const auto row = [&](std::int64_t up_to, std::int64_t price, const std::string& rest) {
    return fmt::format("{},energy,{},{},{},{}\n", at.node.id, times, up_to, price, rest);
  };
  if (at.plant == Plant::battery) {
    const std::string charging = row(0, random.between(2'000, 3'500), fmt::format("{},,,", -mw));
    return charging + row(mw, random.between(6'000, 8'000), ",,,");
  }
  std::string rows = row(mw * 4 / 10, random.between(500, 2'500), fmt::format(",{0},{1},{1}", mw, mw / 25 + 1));
  rows += row(mw * 7 / 10, random.between(3'000, 6'000), ",,,");
  return rows + row(mw, random.between(6'500, 14'000), ",,,");
}

}  // namespace

ByName<std::string> grid_files(const InventedMarket& market, std::optional<Date> day) {
  ByName<std::string> files;
  const Placement placement(market);
  Random random{market.seed, 1};
  const std::string days = day ? fmt::format("{0},{0}", day->text()) : ",";
  const std::string times = day ? Interval{*day, 0}.text() + "," + Interval{*day, slots_per_day - 1}.text() : "every";
  std::string& nodes = files["nodes.csv"] = "node,account,kind,region,bus,price_taker,capacity_mw,from,to\n";
  std::string& offers = files["offers.csv"] =
      fmt::format("node,product,{},mw,price,start_mw,ramp_mw,ramp_up,ramp_down\n",
                  day ? "first_interval_end,last_interval_end" : "weekday");
  for (std::size_t i = 0; i < market.nodes.size(); ++i) {
    const InventedNode& at = market.nodes[i];
    const auto region = static_cast<std::size_t>(at.node.region.value());
    const Ring& ring = placement.rings.at(region);
    const std::size_t bus = placement.buses[i];
    const std::int64_t needed = at.plant == Plant::thermal ? ring.load[bus] * 5 / 4 / ring.plants[bus] : 0;
    const std::int64_t mw = std::max({at.size, needed, std::int64_t{4'000}}) / 1000 + 1;
    put_row(nodes, {at.node.id, at.node.account, name_of(at.node.kind), name_of(*at.node.region), bus_name(region, bus),
                    at.plant == Plant::solar ? name_of(PriceTaker::must_dispatch) : "",
                    at.plant == Plant::load ? "" : std::to_string(mw), days});
    if (at.plant == Plant::thermal || at.plant == Plant::battery) offers += offer_rows(at, mw, times, random);
  }
  std::string& buses = files["buses.csv"] = "bus,region,from,to\n";
  std::string& lines = files["lines.csv"] = "line,from_bus,to_bus,reactance,resistance,limit_mw,from,to\n";
  std::string& links = files["links.csv"] = "link,from_bus,to_bus,limit_mw,from,to\n";
  for (std::size_t region = 0; region < placement.rings.size(); ++region) {
    const Ring& ring = placement.rings.at(region);
    const std::size_t count = ring.load.size();
    for (std::size_t bus = 0; bus < count; ++bus) {
      put_row(buses, {bus_name(region, bus), name_of(static_cast<Region>(region)), days});
      const std::int64_t limit = ring.peak / std::ssize(ring.load) * random.between(10, 30) / 100'000 + 1;
      const Impedance reactance{random.between(10, 25) * 1'000'000'000 / limit};
      put_row(lines, {fmt::format("{}-L{}", bus_prefixes.at(region), bus + 1), bus_name(region, bus),
                      bus_name(region, (bus + 1) % count), reactance.text(), Impedance{reactance.units / 8}.text(),
                      std::to_string(limit), days});
    }
    if (region == 0) continue;
    put_row(links, {fmt::format("{}-{}", bus_prefixes.at(region - 1), bus_prefixes.at(region)), bus_name(region - 1, 1),
                    bus_name(region, 0), std::to_string(ring.peak / std::ssize(ring.load) / 2'000), days});
  }
  return files;
}

std::string forecast_file(const InventedMarket& market, const InventedDay& day, Date date) {
  std::string text = "node,interval_end,forecast_mw\n";
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::string end = Interval{date, slot}.text();
    for (std::size_t i = 0; i < market.nodes.size(); ++i) {
      const InventedNode& at = market.nodes[i];
      if (at.plant == Plant::load || at.plant == Plant::solar)
        put_row(text, {at.node.id, end, day.prices[i].schedule[slot].text()});
    }
  }
  return text;
}

InventedDispatch::InventedDispatch(const std::vector<std::string>& files, Date first) : at_(Moment::of(first - 1)) {
  std::vector<std::string> defaults;
  for (const EmbeddedFile& file : default_files()) defaults.emplace_back(file.text);
  log_ = imported_in_memory(defaults, {}, at_);
  std::ranges::move(imported_in_memory(files, log_, at_), std::back_inserter(log_));
}

void InventedDispatch::clear(const InventedMarket& market, const std::string& forecasts, Date date, InventedDay& day) {
  std::vector<Event> events = log_;
  std::ranges::move(imported_in_memory({forecasts}, log_, at_), std::back_inserter(events));
  for (const Event& event : last_interval_) {
    events.push_back(event);
    events.back().position = std::ssize(events);
  }
  const Position position = std::ssize(events);
  const EventList source(std::move(events));
  const Clearing clearing =
      clear_span(LogView(source, position, 1), {.intervals = {{date, 0}, {date, slots_per_day - 1}}});
  last_interval_ = RunSeries({clearing.intervals.back()}, position).events(date);
  for (const Cleared& cleared : clearing.intervals) {
    const int slot = cleared.interval.slot;
    for (std::size_t i = 0; i < market.nodes.size(); ++i) {
      const ClearedNode& node =
          *std::ranges::lower_bound(cleared.nodes, market.nodes[i].node.id, {}, &ClearedNode::node);
      PriceCurve& curve = day.prices[i];
      if (node.mw != curve.schedule[slot]) day.readings[i][slot] = {energy_of_interval(node.mw).units / 1000 * 1000};
      curve.schedule[slot] = node.mw;
      curve.price[slot] = node.at.price;
      curve.marginal.edit()[slot] = node.at.smp;
      curve.loss[slot] = node.at.loss;
      curve.congestion.edit()[slot] = node.at.congestion;
      curve.flag[slot] = PriceFlag::ok;
    }
  }
}

}  // namespace tuos
