// Larger markets: the public networks, generated ones, and seeded ones against a second model.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

constexpr const char* published_noon = "clear 2026-06-25 --interval 12:00";

void load_case(const Office& office, const std::string& folder) {
  office.ok("init");
  office.ok("import \"" + folder + "\" --at 2026-06-20");
}

TEST(PublicNetworks, GiveTheirPublishedCosts) {
  REQUIRE_SHARED_FILES();
  const Records cases = parse_csv(read_file(shared_path("data/pglib/expected.csv")));
  ASSERT_EQ(cases.size(), 4);
  for (const Record& each : cases) {
    const Office office;
    load_case(office, shared_path("data/pglib/" + each.at("case")));
    const Record summary = office.csv(published_noon + std::string(" --show summary")).at(0);
    EXPECT_EQ(fmt::format("{:.4e}", std::stod(summary.at("cost")) + std::stod(each.at("fixed_cost"))),
              fmt::format("{:.4e}", std::stod(each.at("published_cost"))));
    EXPECT_EQ(summary.at("violations"), "0");
    office.ok(published_noon + std::string(" --record"));
    office.ok("replay");
  }
}

TEST(PublicNetworks, TheFiveBusCaseGivesItsPrices) {
  REQUIRE_SHARED_FILES();
  const Office office;
  load_case(office, shared_path("data/pglib/case5_pjm"));
  std::map<std::string, std::string> prices;
  for (const Record& row : office.csv(published_noon)) prices[row.at("bus")] = row.at("price");
  EXPECT_EQ(prices,
            (Record{{"B1", "16.9774"}, {"B2", "26.3845"}, {"B3", "30.0000"}, {"B4", "39.9427"}, {"B5", "10.0000"}}));
}

/// Metered at its schedules for an hour, a meshed network leaves settlement the rent of its full lines.
TEST(PublicNetworks, LeaveTheCongestionRentAsSurplus) {
  REQUIRE_SHARED_FILES();
  const Office office;
  load_case(office, shared_path("data/pglib/case118_ieee"));
  std::string forecasts = "node,interval_end,forecast_mw\n";
  std::string readings = "node,interval_end,mwh\n";
  const Records loads = parse_csv(read_file(shared_path("data/pglib/case118_ieee/forecasts.csv")));
  const Records nodes = office.csv(published_noon);
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::string end = Interval{day("2026-06-25"), slot}.text();
    for (const Record& row : loads) forecasts += fmt::format("{},{},{}\n", row.at("node"), end, row.at("forecast_mw"));
    for (const Record& row : nodes)
      readings += fmt::format("{},{},{:.9f}\n", row.at("node"), end, std::stod(row.at("mw")) / 12);
  }
  office.write("forecasts.csv", forecasts);
  office.write("readings.csv", readings);
  office.ok("import forecasts.csv readings.csv --at 2026-06-26");
  office.ok("clear 2026-06-25 --record --show summary");
  double rent = 0;
  for (const Record& row : office.csv(published_noon + std::string(" --show flows")))
    rent += 24 * std::stod(row.at("limit_mw")) * std::stod(row.at("shadow_price"));
  const Centavos amounts = office.lines("settle 2026-06 --day 2026-06-25");
  ASSERT_GT(rent, 10'000);
  // Each price is rounded by up to 0.00005, on about 200,000 MWh.
  EXPECT_NEAR(static_cast<double>(amounts.at("GEN energy") + amounts.at("LOAD energy")) / -100, rent, 11);
}

TEST(GeneratedGrid, HasThePricesThatClearGivesInAnyRowOrderAndOnAnyThreads) {
  const Office office;
  office.ok("generate --out grid --network --day 2026-06-25");
  load_case(office, "grid");
  const Outcome recorded = office.run("clear 2026-06-25 --record --threads 4 --format csv --out charts");
  EXPECT_EQ(recorded.status, 0);
  EXPECT_THAT(recorded.err, Not(HasSubstr("replaces")));
  EXPECT_THAT(office.read("charts/dispatch-2026-06-25.html"),
              ::testing::AllOf(HasSubstr("Merit order at"), HasSubstr("The most congested lines")));
  office.ok("settle 2026-06");
  office.ok("clearing check 2026-06-25");

  const Office reversed;
  for (const auto& [name, text] : files_below(office.path("grid"))) {
    if (name.starts_with("prices") || name == "offers.csv") {
      reversed.write("grid/" + name, text);
      continue;
    }
    std::string rows;
    const std::size_t body = text.find('\n') + 1;
    for (std::size_t end = text.size(); end > body;) {
      const std::size_t start = text.rfind('\n', end - 2) + 1;
      rows += text.substr(start, end - start);
      end = start;
    }
    reversed.write("grid/" + name, text.substr(0, body) + rows);
  }
  load_case(reversed, "grid");
  EXPECT_EQ(reversed.ok("clear 2026-06-25 --threads 1 --format csv"), recorded.out);
}

int compare_markets(const std::string& first_seed, const std::string& count, bool contingencies = false) {
  const Office office;
  std::vector<std::string> command{
      "/usr/bin/python3", "-B",          "-m",   "tests.dispatch.peer", "--program", office.program,
      "--folder",         office.folder, "--db", office.url(),          "--first",   first_seed,
      "--count",          count};
  if (contingencies) command.emplace_back("--contingencies");
  return wait_for_process(start_process({.command = command, .folder = source_path("")}));
}

TEST(SeededMarkets, AgreeWithASecondModelOnHighs) { EXPECT_EQ(compare_markets("1", "12"), 0); }

TEST(SeededMarkets, SurviveTheirContingenciesAtTheCostOfASecondModel) { EXPECT_EQ(compare_markets("3", "3", true), 0); }

/// In the first a flow jumps between the ends of its window. In the second the pieces that are held do not fit
/// together.
TEST(SeededMarkets, HaveTrueLossesAtPricesBelowZero) {
  EXPECT_EQ(compare_markets("23", "1"), 0);
  EXPECT_EQ(compare_markets("161", "1"), 0);
}

}  // namespace
}  // namespace tuos::testing
