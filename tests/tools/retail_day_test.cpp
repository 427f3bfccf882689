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

TEST(GeneratedRetailMeters, AreRecordedInPartsAsTheyAreWholeAndALateFaultUndoesAll) {
  const Office one;
  const Office several;
  for (const Office* office : {&one, &several}) office->ok("init");
  one.ok("generate --out day --day 2026-06-25 --meters 1100");
  one.write("late.csv", "node,interval_end,mwh\nNOBODY,2026-06-25 00:05,1\n");
  const std::string import = "import " + one.path("day") + " --at 2026-06-26 ";
  const std::string faulty = import + one.path("late.csv");
  const std::string refusal = several.fails(faulty + " --threads 2");
  EXPECT_THAT(refusal, HasSubstr("late.csv, line 2"));
  EXPECT_EQ(refusal, one.fails(faulty + " --threads 1"));
  EXPECT_EQ(several.value("SELECT count(*)::text FROM tuos.events WHERE source_name NOT LIKE 'default %'"), "0");

  EXPECT_EQ(several.ok(import + "--threads 2"), one.ok(import + "--threads 1"));
  const std::string digest =
      "SELECT md5(string_agg(subject || body || md5(block), '' ORDER BY position)) FROM tuos.events";
  EXPECT_EQ(several.value(digest), one.value(digest));
}

TEST(GeneratedRetailMeters, AreNotRecordedIfAFaultIsFoundAfterSomeWereSent) {
  const Office office;
  // More than go into one statement.
  office.ok("generate --out day --day 2026-06-25 --meters 5100");
  office.ok("import day/accounts.csv day/nodes.csv day/retail-nodes.csv day/parameters.csv --at 2026-06-26");
  // A pair's declaration is held against its contract only once the readings are planned.
  const Record contract = parse_csv(office.read("day/contracts/contracts_20260625.csv")).at(0);
  office.write("rival.csv", fmt::format("Interval,Hourly\nSeller MTN,Buyer Billing ID,Reference MTN,Date,BCQ\n"
                                        "{0},{1},{0},2026-06-25 01:00,1\n",
                                        contract.at("seller_node"), contract.at("buyer")));
  const std::string head = office.ok("log head");
  const std::string import = "import day/readings day/contracts --at 2026-06-26";
  EXPECT_THAT(office.fails(import + " rival.csv"), HasSubstr("this import also has a"));
  EXPECT_EQ(office.ok("log head"), head);
  office.ok(import);
  // The meters, and the market's own 24 nodes.
  EXPECT_EQ(office.value("SELECT count(DISTINCT subject)::text FROM tuos.events WHERE type = 'readings'"), "5124");
}

}  // namespace
}  // namespace tuos::testing
