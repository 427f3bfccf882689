#include "tools/dev/generator/generate.hpp"

#include "domain/errors.hpp"
#include "domain/platform/threads.hpp"
#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/generator/invented_day.hpp"
#include "tools/dev/generator/invented_grid.hpp"
#include "tools/dev/generator/random.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

template <class Number>
std::string short_text(Number number) {
  return number.zero() ? "0" : number.text();
}

/// As the market operator writes a time: `6/25/2026 5:05:00 PM`, and a bare date for midnight.
std::string published_time(Moment moment) {
  const Date day = moment.date();
  const int minutes = moment.second_of_day() / 60;
  std::string date = fmt::format("{}/{}/{}", day.month(), day.day_of_month(), day.year());
  if (minutes == 0) return date;
  return fmt::format("{} {}:{:02}:00 {}", date, (minutes / 60 + 11) % 12 + 1, minutes % 60,
                     minutes < 720 ? "AM" : "PM");
}

bool is_known(const Node& node, const GenerateRequest& request) {
  return request.own.empty() || node.account == request.own;
}

ByName<std::string> register_files(const InventedMarket& market, const GenerateRequest& request) {
  std::string accounts = "account,name,category,withholding_agent,non_vatable\n";
  for (const Account& each : market.accounts) {
    put_row(accounts,
            {each.id, each.name, name_of(each.category), yes_no(each.withholding_agent), yes_no(each.non_vatable)});
  }

  std::string nodes = request.day ? "node,account,kind,region,from,to\n" : "node,account,kind,region\n";
  const std::string ending = request.day ? fmt::format(",{0},{0}\n", request.day->text()) : "\n";
  for (const InventedNode& each : market.nodes) {
    if (!is_known(each.node, request)) continue;
    put_row(nodes, {each.node.id, each.node.account, name_of(each.node.kind), name_of(each.node.region.value())},
            ending);
  }
  return {
      {"accounts.csv", accounts},
      {"nodes.csv", nodes},
      {"parameters.csv", "parameter,value,from\ninterest_rate,6.5,2021-01-01\nmarket_fee_per_mwh,7.5,2021-01-01\n"}};
}

std::string day_stamp(Date date) {
  std::string stamp = date.text();
  std::erase(stamp, '-');
  return stamp;
}

void write_day(const InventedMarket& market, Date date, const InventedDay& day, const GenerateRequest& request) {
  const std::string& folder = request.folder;
  std::string prices =
      "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION,\r\n";
  std::string readings = "node,interval_end,mwh\n";
  std::string contracts = market.names_own_nodes
                              ? "seller,buyer,reference_node,interval_end,mwh,seller_node,buyer_node\n"
                              : "seller,buyer,reference_node,interval_end,mwh\n";
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const Moment end = Interval{date, slot}.end();
    const std::string ours = end.text();
    const std::string theirs = published_time(end);
    for (std::size_t i = 0; i < market.nodes.size(); ++i) {
      const Node& node = market.nodes[i].node;
      const PriceCurve& at = day.prices[i];
      put_row(prices,
              {theirs, name_of(node.region.value()), node.id, name_of(at.flag[slot]), short_text(at.price[slot]),
               short_text(at.schedule[slot]), short_text(at.marginal[slot]), short_text(at.loss[slot]),
               short_text(at.congestion[slot])},
              ",\r\n");
      if (is_known(node, request)) put_row(readings, {node.id, ours, meter_text(day.readings[i][slot])});
    }
    for (std::size_t i = 0; i < market.contracts.size(); ++i) {
      const InventedContract& contract = market.contracts[i];
      const Node& seller = market.nodes[contract.seller].node;
      const Node& buyer = market.nodes[contract.buyer].node;
      if (!is_known(seller, request) && !is_known(buyer, request)) continue;
      put_row(contracts,
              {seller.account, buyer.account, (contract.at_buyer ? buyer : seller).id, ours,
               meter_text(day.contracts[i][slot])},
              market.names_own_nodes ? "," + seller.id + "," + buyer.id + "\n" : "\n");
    }
  }
  const std::string stamp = day_stamp(date);
  write_new(fmt::format("{}/prices/DIPCEF_{}.csv", folder, stamp), prices.append("EOF\r\n"));
  write_new(fmt::format("{}/readings/readings_{}.csv", folder, stamp), readings);
  write_new(fmt::format("{}/contracts/contracts_{}.csv", folder, stamp), contracts);
}

/// Writes the nodes and a day's readings of contestable customers. They lie evenly behind the market's loads, take
/// about a third of what those draw, and are billed to a few of the generators, as their retail suppliers.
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

void write_files(const ByName<std::string>& files, const std::string& folder) {
  for (const auto& [name, text] : files) write_new(folder + "/" + name, text);
}

/// Each day ramps from the one before, so they are made in order.
void write_with_network(const InventedMarket& market, const std::vector<Date>& days, const GenerateRequest& request) {
  ByName<std::string> files = grid_files(market, request.day);
  files.merge(register_files(market, request));
  write_files(files, request.folder);
  std::vector<std::string> texts;
  for (const auto& entry : files) texts.push_back(entry.second);
  InventedDispatch dispatch(texts, days.front());
  make_folder(request.folder + "/forecasts");
  for (const Date date : days) {
    InventedDay day(market, date);
    const std::string forecasts = forecast_file(market, day, date);
    write_new(fmt::format("{}/forecasts/forecasts_{}.csv", request.folder, day_stamp(date)), forecasts);
    dispatch.clear(market, forecasts, date, day);
    write_day(market, date, day, request);
  }
}

}  // namespace

Report generate_market(const GenerateRequest& request) {
  const InventedMarket market(request.size, request.scale, request.seed);
  if (!request.own.empty() && std::ranges::count(market.accounts, request.own, &Account::id) == 0)
    throw Refusal("the invented market has no account {}; its first is {}", printable(request.own),
                  market.accounts.front().id);
  for (const char* part : {"/prices", "/readings", "/contracts"}) make_folder(request.folder + part);

  const std::vector<Date> days = request.day ? std::vector{*request.day} : request.period.days();
  if (request.meters > 0) write_retail_meters(market, request.day.value(), request);
  if (request.network) {
    write_with_network(market, days, request);
  } else {
    write_files(register_files(market, request), request.folder);
    const auto write_one = [&](std::size_t i) {
      InventedDay day(market, days[i]);
      if (request.noisy) day.add_noise(market, days[i]);
      write_day(market, days[i], day, request);
    };
    in_order(days.size(), request.threads, write_one, nullptr);
  }

  Table table{{"period"},
              {"accounts", Cells::count},
              {"nodes", Cells::count},
              {"contracts", Cells::count},
              {"rows", Cells::count}};
  const std::size_t rows =
      (2 * market.nodes.size() + market.contracts.size() + request.meters) * days.size() * slots_per_day;
  table.add({request.period.text(), std::to_string(market.accounts.size()),
             std::to_string(market.nodes.size() + request.meters), std::to_string(market.contracts.size()),
             std::to_string(rows)});
  Report report;
  report.data = table.slice(0, 0);
  if (request.own.empty()) report.add(std::move(table));
  std::vector<Input> loading{{"path", request.folder}};
  if (request.network) loading.emplace_back("at", (days.front() - 1).text());
  report.say(compose("Wrote an invented market. Load it with {}.", advice(Op::import, loading)));
  return report;
}

}  // namespace tuos
