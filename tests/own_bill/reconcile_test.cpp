// Our figures against stated ones, and an export against itself.

#include <filesystem>

#include "tests/own_bill/cooperative.hpp"
#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// "account charge cause amount" for each row, or the error.
std::string causes_found(const Office& office, const std::string& arguments) {
  const Outcome outcome = office.run("reconcile 2026-06 " + arguments + " --format csv");
  std::vector<std::string> rows;
  for (const Record& row : parse_csv(outcome.out))
    rows.push_back(row.at("account") + " " + row.at("charge") + " " + row.at("cause") + " " + row.at("amount"));
  return outcome.status == (rows.empty() ? 0 : 3) ? joined(rows, "; ") : outcome.err;
}

void replace_in(const Office& office, const std::string& file, const std::string& from, const std::string& to) {
  std::string text = office.read(file);
  ASSERT_THAT(text, HasSubstr(from));
  office.write(file, text.replace(text.find(from), from.size(), to));
}

TEST_F(Cooperative, FindsPlantedDifferencesInIntervalsByCause) {
  load("2026-06-25");
  std::string stated = "account,charge,amount,node,interval_end,mwh,price\n";
  for (int slot = 0; slot < slots_per_day; ++slot) {
    stated += fmt::format("COOP,energy,-8000,COOP_L1,{0},-2,4000\nCOOP,contracts,5400,GEN_G1,{0},1.5,3600\n",
                          Interval{day("2026-06-25"), slot}.text());
  }
  write("s.csv", stated);
  EXPECT_EQ(causes_found(*this, "s.csv --own"), "");
  EXPECT_THAT(run("reconcile 2026-06 s.csv --own").err, Not(HasSubstr("no line end")));
  write("cut.csv", stated.substr(0, stated.size() - 1));
  EXPECT_THAT(run("reconcile 2026-06 cut.csv --own").err, HasSubstr("no line end"));
  const auto plant = [&](const std::string& from, const std::string& to) { replace_in(*this, "s.csv", from, to); };
  // Half a MWh too much, at 4,000: 2,000. A price 100 too high, on 2 MWh: 200. Both: 1 x 4,500, and 2 x 500.
  plant("-8000,COOP_L1,2026-06-25 01:00,-2,4000", "-10000,COOP_L1,2026-06-25 01:00,-2.5,4000");
  plant("-8000,COOP_L1,2026-06-25 02:00,-2,4000", "-8200,COOP_L1,2026-06-25 02:00,-2,4100");
  plant("-8000,COOP_L1,2026-06-25 03:00,-2,4000", "-13500,COOP_L1,2026-06-25 03:00,-3,4500");
  // An amount that is not its own quantity times its price, and a contract that was left out.
  plant("-8000,COOP_L1,2026-06-25 04:00", "-8077.70,COOP_L1,2026-06-25 04:00");
  plant("COOP,contracts,5400,GEN_G1,2026-06-25 05:00,1.5,3600\n", "");
  EXPECT_EQ(causes_found(*this, "s.csv --own"),
            "COOP energy quantity 6500.00; COOP energy price 1200.00; COOP energy unexplained 77.70; COOP contracts "
            "quantity 5400.00");
  EXPECT_EQ(causes_found(*this, "s.csv --own --tolerance 6500"), "");

  const Outcome told =
      run("reconcile 2026-06 s.csv --own --statement final --received 2026-07-14 --out r --at 2026-08-01");
  EXPECT_LT(told.out.find("2026-06-25 03:00"), told.out.find("2026-06-25 05:00"));
  EXPECT_LT(told.out.find("2026-06-25 05:00"), told.out.find("2026-06-25 01:00"));
  EXPECT_THAT(read("r/reconciliation-2026-06.html"), HasSubstr("<title>25 Jun: 13,177.70</title>"));
  const std::string notice = read("r/notice-of-error-2026-06-COOP.txt");
  EXPECT_THAT(notice, HasSubstr("PHP 13,177.70 more in our favour"));
  EXPECT_THAT(notice, HasSubstr("Send by    2026-12-14"));
  EXPECT_THAT(notice, HasSubstr("3.14.5.3"));
  // The final is due on 13 July, and four business days before that is the 9th.
  EXPECT_THAT(fails("reconcile 2026-06 s.csv --own --at 2026-07-03", 3),
              HasSubstr("must reach the operator by 2026-07-09"));
}

TEST_F(Cooperative, ReconcilesTotalsInAnotherLayoutAndKeepsTheMapping) {
  load("2026-06-25");
  // 600 MWh at 4,100 against our 576 at 4,000: 24 x 4,100, and 576 x 100.
  write("bill.csv",
        "Statement for June\nBilling ID;Item;MWh;Amount due\nCOOP;Spot "
        "energy;600;2.460.000,00\nCOOP;BCQ;-432;-1.555.200,00\n"
        "COOP;NSS;;-150.000,00\nCOOP;Balance;;754.800,00\nCOOP;Sub-total;;754.800,00\n");
  EXPECT_THAT(fails("reconcile 2026-06 bill.csv --own"), HasSubstr("say so with --map"));
  std::string map =
      R"(bill.csv --own --mapping m.csv --map "account=Billing ID" --map charge=Item --map mwh=-MWh --map "amount=-Amount due" --map "energy=Spot energy" --map contracts=BCQ --map surplus=NSS)";
  EXPECT_THAT(fails("reconcile 2026-06 " + map), HasSubstr("bill.csv, line 6, column Item: 'Balance' is not a charge"));
  EXPECT_FALSE(path_exists(path("m.csv")));
  const std::string expected = "COOP energy quantity 98400.00; COOP energy price 57600.00";
  EXPECT_EQ(causes_found(*this, map + " --map ignore=Balance"), expected);
  EXPECT_EQ(causes_found(*this, "bill.csv --own --mapping m.csv"), expected);
  EXPECT_THAT(fails("reconcile 2026-06 bill.csv --own --mapping m.csv", 3), HasSubstr("150,000.00    188,928.00"));
  EXPECT_THAT(fails("reconcile 2026-06 bill.csv --own --mapping bill.csv --map charge=Item"),
              HasSubstr("is not a mapping"));

  // A column for each charge, by the hour, with energy net of contracts: 6 MWh for 31,200 an hour.
  std::string wide = "Hour,Spot MWh,Trading amount\n";
  for (int hour = 1; hour <= hours_per_day; ++hour)
    wide += Moment::of(day("2026-06-25"), hour * 3600).text() + (hour == 7 ? ",-7,36400\n" : ",-6,31200\n");
  write("wide.csv", wide);
  map = R"(wide.csv --own --map hour_end=Hour --map "mwh=Spot MWh" --map "energy+contracts=)";
  EXPECT_EQ(causes_found(*this, map + "-Trading amount\""), "COOP energy quantity 5200.00");
  EXPECT_THAT(fails("reconcile 2026-06 " + map + "Trading amount\"", 3),
              HasSubstr("signs of energy seem to be the other way round"));
}

TEST_F(Cooperative, IsToldWhatIsWrongWithStatedFigures) {
  load("2026-06-25");
  for (const auto& [rows, error] : std::vector<std::pair<std::string, std::string>>{
           {"COOP,energy,,\n", "line 2, column amount: it is blank"},
           {"COOP,energy,-1,2026-06-26 00:05\n", "it is in 2026-07, and not in 2026-06"},
           {"COOP,energy,-2,304,000.00,\n", "the row has 5 cells"},
           {"COPO,energy,-1,\n", "the stated figures are for COPO, and ours for COOP"},
           {"", "it states nothing for 2026-06"}}) {
    write("s.csv", "account,charge,amount,interval_end\n" + rows);
    EXPECT_THAT(fails("reconcile 2026-06 s.csv --own"), HasSubstr(error));
  }
  EXPECT_THAT(fails("reconcile 2026-06 none.csv --own"), HasSubstr("none.csv does not exist"));
  EXPECT_THAT(fails("reconcile 2026-06 s.csv --own --map amout=x", 2), HasSubstr("'amout' is not one of"));
  write("s.csv", "account,charge,amount\nCOOP,energy,-2000000\nCOOP,energy,-304000.01\nCOOP,contracts,1555200\n");
  EXPECT_EQ(causes_found(*this, "s.csv --own"), "COOP energy unexplained 0.01");
}

using ParallelRun = FlatMarket;

TEST_F(ParallelRun, ComparesAWholeMarketWithAnExport) {
  bill_june();
  ok("statement export 2026-06-F --out theirs");
  EXPECT_EQ(causes_found(*this, "theirs"), "");
  ok(importing("node,interval_end,mwh\nG-ALON,2026-06-25 09:00,4\nL-CAPIZ,2026-06-25 09:00,-3.5\n", "2026-07-20") +
     " --reason test");
  const std::string moved = "ALON energy quantity 1000.00; CAPIZ energy quantity -1000.00";
  EXPECT_EQ(causes_found(*this, "theirs --day 2026-06-25"), moved);
  EXPECT_EQ(causes_found(*this, "theirs/ALON"), "ALON energy quantity 1000.00; ALON vat unexplained 120.00");
  EXPECT_EQ(causes_found(*this, "theirs --day 2026-06-25 --account BAYO"), "");
  ok("issue adjustment 2026-06 --reason test --at 2026-07-21");
  ok("statement export 2026-06-A1 --out adjusted");
  EXPECT_EQ(causes_found(*this, "adjusted"), "");
  std::filesystem::remove_all(path("theirs/DAGAT"));
  EXPECT_EQ(causes_found(*this, "theirs --day 2026-06-25"), moved + "; DAGAT energy quantity -432000.00");
  EXPECT_THAT(fails("reconcile 2026-05 theirs"), HasSubstr("2026-05"));
}

using ExportCheck = FlatMarket;

TEST_F(ExportCheck, NeedsNoDatabaseAndFindsEachKindOfChange) {
  bill_june();
  ok("statement export 2026-06-F --out out");
  const auto found = [&] {
    const Outcome outcome = run("statement check out/CAPIZ --db postgresql:///none?host=" + folder + " --format csv");
    std::vector<std::string> rows;
    for (const Record& row : parse_csv(outcome.out))
      rows.push_back(row.at("file") + " " + row.at("line") + " " + row.at("item"));
    return outcome.status == (rows.empty() ? 0 : 3) ? joined(rows, "; ") : outcome.err;
  };
  EXPECT_EQ(found(), "");
  for (const auto& [file, from, to, expected] : std::vector<std::array<std::string, 4>>{
           {"energy.csv", "1000.0000,1000", "1000.0100,1000", "energy.csv 2 2026-06-25 00:05"},
           {"energy.csv", "-2500.0000000000000", "-2600.0000000000000", "reconciliation.csv  energy, exact sum"},
           {"statement.csv", "-720000.00", "-720000.01", "statement.csv  energy; statement.csv  total"},
           {"allocation.csv", "-21600.00", "-21700.00",
            "allocation.csv 3 vat with BAYO; statement.csv  vat against its pairs"},
           {"statement.txt", "PHP 806,400.00", "PHP 860,400.00", "statement.txt  the amount payable"},
           {"energy.csv", "-2.500000000,1000", "x,1000", "energy.csv, line 2, column mwh"}}) {
    const std::string before = read("out/CAPIZ/" + file);
    replace_in(*this, "out/CAPIZ/" + file, from, to);
    EXPECT_THAT(found(), HasSubstr(expected));
    write("out/CAPIZ/" + file, before);
  }
  std::filesystem::remove(path("out/CAPIZ/energy.csv"));
  EXPECT_THAT(found(), HasSubstr("energy, exact sum"));
  EXPECT_THAT(fails("statement check day"), HasSubstr("holds no statement.csv"));
}

}  // namespace
}  // namespace tuos::testing
