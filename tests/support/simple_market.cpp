#include "tests/support/simple_market.hpp"

#include <gmpxx.h>

namespace tuos::testing {
namespace {

constexpr std::array accounts{"A", "B", "C", "D"};
constexpr std::array nodes{"GEN1", "GEN2", "LOAD1", "LOAD2", "STORE"};
constexpr std::array pairs{"A,C,GEN1", "B,D,LOAD2"};

using Sums = std::map<std::string, mpq_class>;

std::string decimal(std::int64_t units, int places) {
  const std::string digits = fmt::format("{:0{}}", std::abs(units), places + 1);
  return (units < 0 ? "-" : "") + digits.substr(0, digits.size() - places) + "." +
         digits.substr(digits.size() - places);
}

mpq_class fraction(std::string text) {
  const std::size_t places = text.size() - text.find('.') - 1;
  std::erase(text, '.');
  mpq_class value(text + "/1" + std::string(places, '0'), 10);
  value.canonicalize();
  return value;
}

std::int64_t to_centavos(const mpq_class& pesos) {
  const mpq_class shifted = pesos * 100 + mpq_class(1, 2);
  mpz_class floor;
  mpz_fdiv_q(floor.get_mpz_t(), shifted.get_num_mpz_t(), shifted.get_den_mpz_t());
  return floor.get_si() - (shifted.get_den() == 1 && floor.get_si() % 2 != 0 ? 1 : 0);
}

/// A node's metered quantity or one side of a contract, in one interval.
struct Holding {
  std::string account;
  std::string node;
  mpq_class mwh;
  bool metered = false;
};

struct Moments {
  std::map<std::string, Record> prices;
  std::vector<Holding> holdings;
};

void share_out(const mpq_class& part, Sums weights, Sums& sums) {
  mpq_class total = 0;
  for (const auto& weight : weights) total += weight.second;
  if (total == 0) weights = {{"OPERATOR", total = 1}};
  for (const auto& [account, weight] : weights) sums[account + " surplus"] += part * weight / total;
}

void settle_interval(const Moments& interval, Sums& sums) {
  const auto figure = [&](const std::string& node, const char* name) {
    return fraction(interval.prices.at(node).at(name));
  };
  mpq_class lowest_smp = figure(nodes[0], "LMP_SMP");
  bool flagged = false;
  for (const auto& [node, row] : interval.prices) {
    lowest_smp = std::min(lowest_smp, figure(node, "LMP_SMP"));
    flagged = flagged || row.at("PRICING_FLAG") != "OK";
  }
  std::array<Sums, 2> components;
  for (const auto& [node, row] : interval.prices) {
    components[0][node] = figure(node, "LMP_LOSS");
    components[1][node] = figure(node, "LMP_CONGESTION") + figure(node, "LMP_SMP") - lowest_smp;
  }
  std::array<mpq_class, 2> parts;
  Sums withdrawal;
  for (const Holding& held : interval.holdings) {
    const mpq_class amount = figure(held.node, "LMP") * held.mwh;
    sums[held.account + (held.metered ? " energy" : " contracts")] += amount;
    parts[0] -= amount;
    if (held.metered) parts[1] -= components[1][held.node] * held.mwh;
    if (held.metered && held.mwh < 0) withdrawal[held.account] -= held.mwh;
  }
  parts[0] -= parts[1];
  for (std::size_t i = 0; i < parts.size(); ++i) {
    mpq_class lowest = components[i].begin()->second;
    for (const auto& component : components[i]) lowest = std::min(lowest, component.second);
    Sums paid;
    for (const Holding& held : interval.holdings) paid[held.account] -= (components[i][held.node] - lowest) * held.mwh;
    std::erase_if(paid, [](const auto& each) { return each.second <= 0; });
    share_out(parts[i], flagged || paid.empty() ? withdrawal : paid, sums);
  }
}

}  // namespace

std::string SimpleMarket::File::text() const {
  std::string result = header + "\n";
  for (const auto& [key, value] : rows) result += key + "," + value + "\n";
  return result;
}

std::string SimpleMarket::price_cells() {
  const std::int64_t smp = random.one_in(3) ? random.between(-20'000'000, 90'000'000) : 40'000'000;
  const std::int64_t loss = random.between(-2'000'000, 2'000'000);
  const std::int64_t congestion = random.one_in(4) ? random.between(-9'000'000, 9'000'000) : 0;
  return fmt::format("LUZON,{},{},0.0,{},{},{}", random.one_in(30) ? "PSM" : "OK",
                     decimal(smp + loss + congestion + random.between(-1, 1), 4), decimal(smp, 4), decimal(loss, 4),
                     decimal(congestion, 4));
}

std::string SimpleMarket::owner_cells(const std::string& node) {
  return fmt::format("{},{}", accounts.at(random.between(0, 3)),
                     node[0] == 'G'   ? "generator"
                     : node[0] == 'L' ? "customer"
                                      : "storage");
}

SimpleMarket::SimpleMarket(std::uint64_t seed) : random{seed} {
  opening_ = {{"accounts.csv", {"account,name,category"}},
              {"nodes.csv", {"node,from,to,account,kind"}},
              {"parameters.csv", {"parameter,from,value", {{"interest_rate,2026-01-01", "7.25"}}}},
              {"prices.csv",
               {"RESOURCE_NAME,TIME_INTERVAL,REGION_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION"}},
              {"readings.csv", {"node,interval_end,mwh"}},
              {"contracts.csv", {"seller,buyer,reference_node,interval_end,mwh"}}};
  for (const char* account : accounts) opening_["accounts.csv"].rows[account] = "Some company,customer";
  for (const char* date : days) {
    opening_["parameters.csv"].rows[fmt::format("market_fee_per_mwh,{}", date)] = decimal(random.between(0, 99'999), 4);
    for (const std::string node : nodes)
      opening_["nodes.csv"].rows[fmt::format("{0},{1},{1}", node, date)] = owner_cells(node);
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = "," + Interval{day(date), slot}.text();
      for (const std::string node : nodes) {
        const std::int64_t bias = node[0] == 'G' ? 8 : node[0] == 'L' ? -8 : 0;
        opening_["prices.csv"].rows[node + end] = price_cells();
        opening_["readings.csv"].rows[node + end] =
            decimal(bias * 1'000'000'000 + random.between(-9'999'999'999, 9'999'999'999), 9);
      }
      for (const char* pair : pairs) {
        if (!random.one_in(10))
          opening_["contracts.csv"].rows[pair + end] = decimal(random.between(0, 9'999'999'999), 9);
      }
    }
  }
}

SimpleMarket::Files SimpleMarket::correction() {
  constexpr std::array names{"readings.csv", "readings.csv", "contracts.csv",
                             "prices.csv",   "nodes.csv",    "parameters.csv"};
  const std::string name = names.at(random.between(0, names.size() - 1));
  const File& whole = opening_.at(name);
  const std::int64_t first = name == "parameters.csv" ? 1 : 0;
  const std::string& key = std::next(whole.rows.begin(), random.between(first, std::ssize(whole.rows) - 1))->first;
  std::string value = decimal(random.between(name == "readings.csv" ? -9'999'999'999 : 0, 9'999'999'999), 9);
  if (name == "prices.csv") value = price_cells();
  if (name == "nodes.csv") value = owner_cells(key);
  if (name == "parameters.csv") value = decimal(random.between(0, 99'999), 4);
  return {{name, {whole.header, {{key, value}}}}};
}

Centavos SimpleMarket::settle(const Files& files) {
  const auto records = [&](const char* name) { return parse_csv(files.at(name).text()); };
  std::map<std::string, Record> owners;
  for (const Record& row : records("nodes.csv")) owners[row.at("node") + row.at("from")] = row;
  std::map<std::string, Moments> intervals;
  for (const Record& row : records("prices.csv"))
    intervals[row.at("TIME_INTERVAL")].prices[row.at("RESOURCE_NAME")] = row;
  Sums sums;
  for (const Record& row : records("readings.csv")) {
    const std::string date = row.at("interval_end") <= "2026-06-25 00:00" ? days[0] : days[1];
    const Record& owner = owners.at(row.at("node") + date);
    mpq_class mwh = fraction(row.at("mwh"));
    if (owner.at("kind") == "customer" && mwh > 0) mwh = 0;
    intervals[row.at("interval_end")].holdings.push_back({owner.at("account"), row.at("node"), mwh, true});
    if (owner.at("kind") != "generator" || mwh < 0) continue;
    sums[owner.at("account") + " market-fee"] -=
        mwh * fraction(files.at("parameters.csv").rows.at("market_fee_per_mwh," + date));
  }
  for (const Record& row : records("contracts.csv")) {
    auto& holdings = intervals[row.at("interval_end")].holdings;
    holdings.push_back({row.at("seller"), row.at("reference_node"), -fraction(row.at("mwh"))});
    holdings.push_back({row.at("buyer"), row.at("reference_node"), fraction(row.at("mwh"))});
  }
  for (const auto& interval : intervals) settle_interval(interval.second, sums);
  Centavos lines;
  for (const auto& [line, sum] : sums) {
    lines[line] += to_centavos(sum);
    if (line.ends_with("market-fee")) lines["OPERATOR market-fee"] -= to_centavos(sum);
  }
  return lines;
}

}  // namespace tuos::testing
