#include "tools/dev/generator/retail_meters.hpp"

#include "domain/platform/threads.hpp"
#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/generator/invented_day.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos {

void write_retail_meters(const InventedMarket& market, Date day, const GenerateRequest& request) {
  constexpr std::size_t meters_in_a_file = 2000;
  constexpr std::size_t most_suppliers = 40;
  std::vector<std::size_t> loads;
  std::vector<std::string> suppliers;
  for (std::size_t i = 0; i < market.nodes.size(); ++i) {
    if (market.nodes[i].plant == Plant::load) loads.push_back(i);
  }
  for (const Account& each : market.accounts) {
    if (each.category == Category::generator && suppliers.size() < most_suppliers) suppliers.push_back(each.id);
  }
  const auto name = [](std::size_t meter) { return fmt::format("R{:07}", meter + 1); };
  const auto offtake = [&](std::size_t meter) { return loads[meter * loads.size() / request.meters]; };

  std::string nodes = "node,account,kind,offtake,from,to\n";
  for (std::size_t meter = 0; meter < request.meters; ++meter) {
    put_row(nodes, {name(meter), suppliers[meter % suppliers.size()], "customer", market.nodes[offtake(meter)].node.id,
                    day.text(), day.text()});
  }
  write_new(request.folder + "/retail-nodes.csv", nodes);

  const InventedDay whole(market, day);
  const auto behind_each = static_cast<std::int64_t>(request.meters / loads.size() + 1);
  Curve<std::string> ends;
  for (int slot = 0; slot < slots_per_day; ++slot) ends[slot] = Interval{day, slot}.text();
  const auto write_part = [&](std::size_t part) {
    std::string readings = "node,interval_end,mwh\n";
    for (std::size_t meter = part * meters_in_a_file; meter < std::min(request.meters, (part + 1) * meters_in_a_file);
         ++meter) {
      Random random{market.seed, static_cast<std::uint64_t>(day.days), meter};
      const std::string node = name(meter);
      for (int slot = 0; slot < slots_per_day; ++slot) {
        const Energy drawn{whole.readings[offtake(meter)][slot].units / behind_each * random.between(200, 450) / 1000};
        put_row(readings, {node, ends[slot], meter_text(drawn)});
      }
    }
    write_new(fmt::format("{}/readings/retail_{}_{:03}.csv", request.folder, day.text(), part + 1), readings);
  };
  in_order((request.meters - 1) / meters_in_a_file + 1, request.threads, write_part, nullptr);
}

}  // namespace tuos
