#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// Retail meters have their off-take point's price and are taken from its quantity (WESM Rules 3.13.6(d), (e)).
TEST(GeneratedRetailMeters, MoveEnergyToTheirSuppliersAndLeaveTheMarketsTotal) {
  Office office;
  office.ok("generate --out day --day 2026-06-25 --meters 50");
  office.ok("import day/accounts.csv day/nodes.csv day/prices day/readings/readings_20260625.csv --at 2026-06-26");
  const auto energy = [&](const std::string& account) {
    std::int64_t total = 0;
    for (const auto& [line, amount] : office.lines("settle 2026-06 --day 2026-06-25"))
      total += line.ends_with(account + " energy") ? amount : 0;
    return total;
  };
  const std::int64_t market = energy("");
  const std::int64_t utility = energy("BANAAG");
  office.ok("import day/retail-nodes.csv day/readings --at 2026-06-26");
  EXPECT_LE(std::abs(energy("") - market), 12);
  // They take between 20% and 45% of a fifth each, and there are four or five behind a point.
  EXPECT_LT(energy("BANAAG"), utility * 55 / 100);
  EXPECT_GT(energy("BANAAG"), utility * 84 / 100);
  for (const char* slip : {"--meters 5", "--day 2026-06-25 --period 2026-06", "--history 3 --day 2026-06-25",
                           "--history 0", "--day 2026-06-31"})
    office.fails(std::string("generate --out other ") + slip, 2);
}

}  // namespace
}  // namespace tuos::testing
