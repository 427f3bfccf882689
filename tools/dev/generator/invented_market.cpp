#include "tools/dev/generator/invented_market.hpp"

#include <set>

#include <fmt/core.h>

#include "tools/dev/generator/random.hpp"

namespace tuos {
namespace {

/// Each dozen of accounts has these roles and regions.
struct NodeRole {
  Plant plant;
  Region region;
  const char* code;
  const char* name;
};
constexpr std::array<NodeRole, 12> roles{{{Plant::thermal, Region::luzon, "AMIHAN", "Amihan Power"},
                                          {Plant::load, Region::luzon, "BANAAG", "Banaag Electric"},
                                          {Plant::thermal, Region::visayas, "DAGITAB", "Dagitab Geothermal"},
                                          {Plant::load, Region::visayas, "HIRAYA", "Hiraya Electric Cooperative"},
                                          {Plant::battery, Region::luzon, "KIDLAT", "Kidlat Storage"},
                                          {Plant::load, Region::luzon, "LIWAYWAY", "Liwayway Distribution"},
                                          {Plant::thermal, Region::mindanao, "MALAYA", "Malaya Hydro"},
                                          {Plant::load, Region::mindanao, "PINAHAN", "Piñahan Electric Cooperative"},
                                          {Plant::solar, Region::luzon, "SINAG", "Sinag Solar"},
                                          {Plant::load, Region::luzon, "TALA", "Tala Steel"},
                                          {Plant::thermal, Region::luzon, "ULAP", "Ulap Energy"},
                                          {Plant::load, Region::visayas, "YAKAL", "Yakal Light"}}};

Account invent_account(std::size_t index, bool numbered) {
  const NodeRole& role = roles[index % roles.size()];
  const std::string number = numbered ? fmt::format("{:02}", index / roles.size() + 1) : "";
  const std::string id = role.code + number;
  return {.id = id,
          .name = role.name + (numbered ? " " + number : ""),
          .category = role.plant == Plant::load ? Category::customer : Category::generator,
          .member = id,
          .withholding_agent = role.plant == Plant::load,
          .non_vatable = role.plant == Plant::solar};
}

InventedNode invent_node(const Account& account, const NodeRole& role, std::size_t number, std::int64_t typical,
                         Random& random) {
  constexpr std::array suffixes{"L", "G", "S", "BAT"};
  const bool load = role.plant == Plant::load;
  const NodeKind kind = load                           ? NodeKind::customer
                        : role.plant == Plant::battery ? NodeKind::storage
                                                       : NodeKind::generator;
  const std::int64_t size = random.between(typical / 3, typical * 5 / 3);
  return {.node = {.id = fmt::format("{:02}{}_{}{:02}", static_cast<int>(role.region) * 5 + 1, account.id,
                                     suffixes.at(static_cast<std::size_t>(role.plant)), number),
                   .account = account.id,
                   .kind = kind,
                   .region = role.region},
          .plant = role.plant,
          .size = role.plant == Plant::battery ? size / 4 : size,
          .loss = load ? random.between(5'000, 55'000) : random.between(-30'000, 5'000),
          .shift = random.one_in(3) ? random.between(100, 1000) * (load ? 1 : -1) : 0};
}

}  // namespace

InventedMarket::InventedMarket(MarketSize size, int scale, std::uint64_t its_seed)
    : seed(its_seed), names_own_nodes(size == MarketSize::small) {
  const bool national = size == MarketSize::national;
  Random random{seed};
  const std::size_t account_count = national ? 600 : 12;
  std::vector<std::size_t> sellers;
  std::vector<std::size_t> buyers;
  for (std::size_t i = 0; i < account_count; ++i) {
    const NodeRole& role = roles[i % roles.size()];
    accounts.push_back(invent_account(i, national));
    for (int number = 1; number <= 2 * scale; ++number) {
      if (role.plant == Plant::thermal) sellers.push_back(nodes.size());
      if (role.plant == Plant::load) buyers.push_back(nodes.size());
      nodes.push_back(invent_node(accounts.back(), role, number, (national ? 28'000 : 90'000) / scale, random));
    }
  }
  std::set<std::pair<std::string, std::string>> pairs;
  while (contracts.size() < (national ? nodes.size() : 12)) {
    const std::size_t seller = sellers[random.between(0, std::ssize(sellers) - 1)];
    const std::size_t buyer = buyers[random.between(0, std::ssize(buyers) - 1)];
    if (!pairs.emplace(nodes[seller].node.account, nodes[buyer].node.account).second) continue;
    contracts.push_back({seller, buyer, random.between(200, 450), random.one_in(4)});
  }
}

}  // namespace tuos
