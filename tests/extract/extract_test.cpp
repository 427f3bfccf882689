// `extract` at a terminal.

#include "events/postgres/postgres_log.hpp"
#include "tests/support/flat_market.hpp"
#include "tests/support/scenario_files.hpp"
#include "tools/app/extract/price_variations.hpp"

namespace tuos::testing {
namespace {

const std::string last_day = " --from 2026-06-25 --to 2026-06-25";

Outcome run_other(Office& office, const std::string& program, const std::string& words) {
  const std::string own = std::exchange(office.program, program);
  Outcome outcome = office.run(words);
  office.program = own;
  return outcome;
}

class Extracts : public FlatMarket {};

/// A day has 288 intervals. The final bills ALON 864 MWh at 1,000, and all its lines add up to nothing.
TEST_F(Extracts, PandasReadsEachKindWithNoOptions) {
  trade("2026-06-24", 400);
  trade("2026-06-25");
  ok(importing("seller,buyer,reference_node,interval_end,mwh\nALON,CAPIZ,,2026-06-24 10:00,1.25\n", "2026-06-26"));
  ok("issue final 2026-06 --at 2026-07-13");
  std::string files;
  for (const std::string kind : {"prices", "readings", "contracts", "lines", "registrar", "price-variations"}) {
    write(kind, ok("extract " + kind + " --from 2026-06-24 --to 2026-06-25"));
    files += " " + kind;
  }
  const Outcome read = run_other(*this, "/usr/bin/python3", source_path("tests/extract/read_with_pandas.py") + files);
  ASSERT_EQ(read.status, 0) << read.err;
  EXPECT_THAT(read.out, HasSubstr("prices 2304 LMP=1612800.00 SCHED_MW=0.00 LMP_SMP=1612800.00 LMP_LOSS=0.00"));
  EXPECT_THAT(read.out, HasSubstr("readings 2304 mwh=0.00\ncontracts 1 mwh=1.25\n"));
  EXPECT_THAT(read.out, ::testing::ContainsRegex("lines [0-9]+ mwh=-?0.00 amount=-?0.00\n"));
  EXPECT_THAT(read.out, HasSubstr("registrar 4 injected_mwh=2304.00 withdrawn_mwh=2304.00 intervals=2304.00"));
  EXPECT_THAT(read.out, HasSubstr("price-variations 1 price=1000.00 other_price=400.00 change_percent=150.00"));

  write("cut", ok("extract readings" + last_day) + "\"this file is cut off");
  EXPECT_NE(run_other(*this, "/usr/bin/python3", source_path("tests/extract/read_with_pandas.py") + " cut").status, 0);
}

/// CAPIZ's correction of 1 MWh at 1,000 is an adjustment of 1,000 on its energy of 720,000.
TEST_F(Extracts, LinesAreThoseThatStandAndAddUpToTheBill) {
  trade("2026-06-25");
  const auto energy = [&](const std::string& more = "") {
    std::string found;
    for (const Record& row : csv("extract lines" + last_day + more)) {
      if (row.at("account") == "CAPIZ" && row.at("charge") == "energy")
        found += row.at("run") + " " + row.at("amount") + ";";
    }
    return found;
  };
  EXPECT_THAT(fails("extract lines" + last_day, 0), HasSubstr("no run is in force"));
  ok("issue preliminary 2026-06 --at 2026-07-02");
  const std::string then = " --as-of " + std::to_string(head());
  ok("issue final 2026-06 --at 2026-07-13");
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 00:05,-3.5\n", "2026-07-14") + " --reason Meter");
  ok("issue adjustment 2026-06 --reason Meter --at 2026-07-15");
  EXPECT_EQ(energy(), "2026-06-F -720000.00;2026-06-A1 -1000.00;");
  EXPECT_EQ(energy(then), "2026-06-P1 -720000.00;");
  EXPECT_THAT(fails("extract lines" + last_day, 0), HasSubstr("these cover 2026-05-26 to 2026-06-25"));
  ok("withdraw --run 2026-06-A1 --reason Early --at 2026-07-16");
  EXPECT_EQ(energy(), "2026-06-F -720000.00;");
}

TEST_F(Extracts, SayWhatIsMissingAndRefuseWrongUsage) {
  trade("2026-06-25");
  ok(importing("node,account,kind,from,to\nG-NEW,BAYO,generator,2026-06-24,2026-06-25\n", "2026-06-26"));
  ok(importing("node,interval_end,mwh,estimated\nG-BAYO,2026-06-25 00:05,-0.25,yes\n", "2026-06-26"));
  const Outcome all = run("extract readings --from 1901-01-01 --to 2998-12-31");
  EXPECT_EQ(parse_csv(all.out).size(), 4U * 288);
  EXPECT_THAT(all.out, HasSubstr("G-BAYO,2026-06-25 00:05,-0.250000000,yes\n"));
  EXPECT_THAT(all.err, HasSubstr("the first of them 1901-01-01"));
  EXPECT_THAT(all.err, HasSubstr("lack 288 readings, first G-NEW at 2026-06-25 00:05"));
  EXPECT_EQ(cells("extract registrar --from 2026-06-01 --to 2026-06-30",
                  {"from", "node", "injected_mwh", "withdrawn_mwh", "intervals", "estimated", "missing"}),
            "2026-06-25 G-ALON 864.000000000 0.000000000 288 0 0; "
            "2026-06-25 G-BAYO 287.000000000 0.250000000 288 1 0; 2026-06-24 G-NEW - - 0 0 576; "
            "2026-06-25 L-CAPIZ 0.000000000 720.000000000 288 0 0; "
            "2026-06-25 L-DAGAT 0.000000000 432.000000000 288 0 0");
  EXPECT_EQ(ok("extract contracts" + last_day),
            "seller,buyer,reference_node,interval_end,mwh,seller_node,buyer_node\n");
  EXPECT_EQ(ok("extract contracts --format json" + last_day), "[]\n");
  EXPECT_THAT(fails("extract prices --from 2026-06-25 --to 2026-06-24", 2), HasSubstr("--to is before --from"));
  EXPECT_THAT(fails("extract meters" + last_day, 2), HasSubstr("readings"));
  EXPECT_THAT(fails("extract readings --outranked" + last_day, 2), HasSubstr("only for prices"));

  const Outcome piped = run_other(*this, "/bin/bash",
                                  fmt::format("-o pipefail -c \"{} extract prices{} | head -c 4\"", program, last_day));
  EXPECT_EQ(std::tie(piped.status, piped.out, piped.err), std::make_tuple(0, "TIME", ""));
}

TEST_F(Extracts, AFailureHalfWayLeavesNothingThatPassesForAWholeFile) {
  trade("2026-06-24");
  trade("2026-06-25");
  tamper("UPDATE tuos.events SET reason = 'x' WHERE type = 'prices' AND trading_day = '2026-06-25'");
  const Outcome cut = run("extract prices --from 2026-06-24 --to 2026-06-25");
  EXPECT_EQ(cut.status, 3);
  EXPECT_THAT(cut.out, HasSubstr("final\n\"this file is cut off"));
  write("cut.csv", cut.out);
  EXPECT_THAT(fails("import cut.csv"), HasSubstr("cut.csv"));
  fails("extract prices --from 2026-06-24 --to 2026-06-25 --out whole.csv", 3);
  EXPECT_FALSE(path_exists(path("whole.csv")));
  EXPECT_EQ(cells("extract prices --from 2026-06-24 --to 2026-06-24 --out whole.csv", {"rows"}), "1152");
}

TEST_F(Extracts, NamesStayTextInSpreadsheetsAndInSql) {
  ok(importing("node,account,kind\n\"=1+1,\"\"x'\\N\",ALON,generator\n", "2026-06-26"));
  ok(importing("node,interval_end,mwh\n\"=1+1,\"\"x'\\N\",2026-06-25 00:05,-2\n", "2026-06-26"));
  const std::string name = "=1+1,\"x'\\N";
  const Outcome guarded = run("extract readings" + last_day);
  EXPECT_EQ(parse_csv(guarded.out).at(0).at("node"), "'" + name);
  EXPECT_EQ(parse_csv(guarded.out).at(0).at("mwh"), "-2.000000000");
  EXPECT_THAT(guarded.err, HasSubstr("add --verbatim"));
  ok("extract readings --verbatim --out again.csv" + last_day);
  EXPECT_THAT(ok("import again.csv --at 2026-06-26"), HasSubstr("All of it was already in force"));
  ok("extract sql --period 2026-06");
  EXPECT_EQ(value("SELECT node FROM tuos_views.readings"), name);
  ok("replay");
}

/// Luzon takes 30 MW and the Visayas 10. At 10:10 the system's price is (30 x 3,000 + 10 x 9,000) / 40 = 4,500.
TEST_F(Extracts, PriceVariationsAreThoseBeyondTheThresholdInAndBetweenIntervals) {
  std::string prices =
      "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW,PRICING_FLAG,LMP_SMP,LMP_LOSS,LMP_CONGESTION\n";
  for (const auto& [time, luzon, visayas] :
       {std::tuple("10:05", 2000, 2000), {"10:10", 3000, 9000}, {"10:15", 0, 0}, {"10:20", -10, -10}}) {
    prices += fmt::format("2026-06-25 {0},LUZON,L,{1},-30,OK,{1},0,0\n2026-06-25 {0},VISAYAS,V,{2},-10,{3},{1},0,{4}\n",
                          time, luzon, visayas, luzon == visayas ? "OK" : "PEN", visayas - luzon);
  }
  ok(importing(prices, "2026-06-26"));
  const std::vector<std::string> shown{"region",         "compared_with",   "other_price",
                                       "change_percent", "congested_nodes", "flags"};
  EXPECT_EQ(cells("extract price-variations" + last_day, shown),
            "VISAYAS previous-interval 2000.0000 350.00 1 PEN; VISAYAS system 4500.0000 100.00 1 PEN; "
            "LUZON previous-interval 3000.0000 -100.00 0 -; VISAYAS previous-interval 9000.0000 -100.00 0 -; "
            "LUZON previous-interval 0.0000 - 0 -; VISAYAS previous-interval 0.0000 - 0 -");
  ok(importing("parameter,value,from\nprice_variation_percent,49.999999,2026-06-25\n", "2026-06-26"));
  EXPECT_THAT(cells("extract price-variations" + last_day, shown),
              ::testing::StartsWith("LUZON previous-interval 2000.0000 50.00 0 -; VISAYAS previous-interval"));
  const PostgresLog log(url());
  EXPECT_EQ(price_variations({log, log.size(), 1}, {}).csv(), ok("extract price-variations" + last_day));
}

struct RoundTrip {
  const char* scenario;
  const char* expected;  ///< The model's lines after the scenario's last step.
  const char* price_options = "";
  const char* days = "";
};

/// The new log gets the scenario's register and orders, and of its trading data only the extracts.
TEST(ExtractsInANewLog, SettleTheSame) {
  for (const RoundTrip& each : {RoundTrip{"quantity-shared-meter", "lines.csv"},
                                {"quantity-notified-correction", "lines.csv"},
                                {"declaration-confirmation", "second.csv"},
                                {"provisional-prices", "lines.csv"},
                                {"estimated-readings", "final.csv"},
                                {"secondary-cap", "june-25.csv", " --outranked", " --day 2026-06-25"}}) {
    SCOPED_TRACE(each.scenario);
    const Office first;
    const Office second;
    copy_scenario(first, each.scenario);
    for (const std::string& step : split(first.read("steps.txt"), '\n')) {
      if (step.starts_with("import ") || step.starts_with("declaration ")) first.ok(step);
    }
    for (const std::string file : {"accounts.csv", "nodes.csv", "terms.csv", "links.csv", "parameters.csv"}) {
      if (path_exists(first.path("given/" + file))) second.write("given/" + file, first.read("given/" + file));
    }
    std::map<std::string, std::string> extracts;
    for (const std::string kind : {"prices", "readings", "contracts"}) {
      const std::string command = fmt::format("extract {} --from 2026-05-26 --to 2026-06-25{}", kind,
                                              kind == "prices" ? each.price_options : "");
      second.write("given/" + kind + ".csv", extracts[command] = first.ok(command));
    }
    second.ok("import given --at 2026-06-26");
    const Outcome settled = second.run(std::string("settle 2026-06 --format csv") + each.days);
    const Outcome original = first.run(std::string("settle 2026-06 --format csv") + each.days);
    EXPECT_EQ(settled.out, original.out);
    EXPECT_EQ(settled.err, original.err);
    Centavos lines = by_line(parse_csv(settled.out));
    std::erase_if(lines, [](const auto& line) { return line.first.ends_with("vat"); });
    EXPECT_TRUE(same_lines(lines, by_line(parse_csv(first.read(each.expected)))));
    for (const auto& [command, text] : extracts) EXPECT_TRUE(second.ok(command) == text) << command;
  }
}

}  // namespace
}  // namespace tuos::testing
