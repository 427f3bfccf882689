#include <gmpxx.h>

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class BillingRun : public ::testing::Test, public Office {
 protected:
  static Centavos expected() {
    return by_line(parse_csv(read_file(source_path("tests/fixtures/one-day/expected.csv"))));
  }

  /// Imports the invented day without the lines of one file that begin with `start`.
  void import_without(const std::string& name, const std::string& start) const {
    for (auto [file, text] : files_below(source_path("tests/fixtures/one-day/given"))) {
      const std::size_t at = text.find("\n" + start);
      if (file == name) text.erase(at, text.find('\n', at + 1) - at);
      write("in/" + file, text);
    }
    ok("import in --at 2026-06-26");
  }
};

TEST_F(BillingRun, TheInventedDayMatchesItsExpectedLines) {
  import_one_day();
  const std::int64_t before = head();
  EXPECT_TRUE(same_lines(lines("settle 2026-06"), expected()));
  EXPECT_EQ(lines("settle 2026-06 --day 2026-06-25"), lines("settle 2026-06"));
  EXPECT_EQ(sum_of(lines("settle 2026-06")), 0);
  EXPECT_EQ(head(), before);
  EXPECT_THAT(fails("settle 2026-06 --day 2026-06-26"), HasSubstr("is in the period 2026-07"));
  EXPECT_THAT(fails("settle 2026-05"), HasSubstr("nothing to settle"));
}

TEST_F(BillingRun, StatementsAreNumberedAndTotalled) {
  bill_one_day();
  const Records rows = csv("statement lines 2026-06-F --account BAGWIS");
  EXPECT_EQ(rows.front().at("statement"), "TS-WF-240F-0000002");
  EXPECT_EQ(rows.back().at("charge"), "total");
  EXPECT_EQ(centavos(rows.back().at("amount")), sum_of(by_line(rows)));
  EXPECT_EQ(csv("statement lines 2026-06-P1").front().at("statement"), "TS-WP-240P1-0000001");
  EXPECT_THAT(ok("statement lines 2026-06-F --format json"), HasSubstr("\"amount\":\"-15802.28\""));
}

TEST_F(BillingRun, RefusesAPeriodNotYetEndedAndASecondFinal) {
  import_one_day();
  EXPECT_THAT(fails("issue preliminary 2026-06 --at \"2026-06-25 23:59\""), HasSubstr("has not ended"));
  EXPECT_THAT(fails("issue adjustment 2026-06 --reason Early"), HasSubstr("no final to adjust"));
  ok("issue final 2026-06 --at 2026-06-26");
  EXPECT_THAT(fails("issue final 2026-06"), HasSubstr("already has its final"));
  EXPECT_THAT(fails("issue preliminary 2026-06"), HasSubstr("already has its final"));
}

TEST_F(BillingRun, TwoOperatorsIssuingAtOnceMakeOneFinal) {
  import_one_day();
  const std::array both{start("issue final 2026-06"), start("issue final 2026-06")};
  EXPECT_EQ(finish(both[0]).status + finish(both[1]).status, 1);
  EXPECT_EQ(csv("runs").size(), 1U);
}

TEST_F(BillingRun, APreliminaryIsRepeatedOnlyWhenSomethingChanged) {
  import_one_day();
  EXPECT_EQ(csv("issue preliminary 2026-06 --at 2026-07-01").at(0).at("run"), "2026-06-P1");
  EXPECT_THAT(csv("issue preliminary 2026-06 --at 2026-07-01"), ::testing::IsEmpty());
  correct_camia("-1", "2026-07-02");
  EXPECT_EQ(csv("issue preliminary 2026-06 --at 2026-07-02").at(0).at("run"), "2026-06-P2");
}

TEST_F(BillingRun, APositiveReadingAtACustomerBringsAWarning) {
  import_one_day();
  const std::string before = run("settle 2026-06").err;
  write("nodes.csv", "node,account,kind,from,to\n01AGILA_G01,AGILA,customer,2026-06-25,2026-06-25\n");
  ok("import nodes.csv");
  EXPECT_THAT(before, Not(HasSubstr("01AGILA_G01")));
  for (const char* command : {"settle 2026-06", "status", "issue preliminary 2026-06"}) {
    const Outcome outcome = run(command);
    EXPECT_THAT(outcome.out + outcome.err,
                HasSubstr("such as 01AGILA_G01 (WESM Rules 3.13.6(a)); consumption is negative"));
  }
}

TEST_F(BillingRun, AMistypedWordIsNamedWithTheNearestOne) {
  ok("init");
  EXPECT_THAT(fails("setle 2026-06", 2), HasSubstr("'setle' was not expected; try settle,"));
  EXPECT_THAT(fails("issue prelim 2026-06", 2), HasSubstr("'prelim' was not expected; try preliminary,"));
  EXPECT_THAT(fails("settle 2026-06 --dya 2026-06-25", 2), HasSubstr("'--dya' was not expected"));
  EXPECT_THAT(fails("settle 2026-06 --formt csv", 2), HasSubstr("try --format,"));
  EXPECT_THAT(fails("settle 2026-06 July", 2), HasSubstr("'July' was not expected; add --help"));
  EXPECT_EQ(ok("help issue final"), ok("issue final --help"));
}

TEST_F(BillingRun, AMissingReadingIsEstimatedInAPreliminaryAndStopsAFinal) {
  import_without("readings.csv", "01AGILA_G01,2026-06-25 00:05");
  const Outcome preliminary = run("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_THAT(preliminary.err, HasSubstr("1 missing reading estimated"));
  ok("statement export 2026-06-P1 --out out");
  // 420.7671 MW / 12.
  EXPECT_THAT(read("out/AGILA/energy.csv"),
              HasSubstr("2026-06-25 00:05,01AGILA_G01,estimated-from-schedule,OK,,35.063925000,"));
  const std::string gap = "01AGILA_G01 has no reading in 1 interval (2026-06-25 00:05)";
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-07-13"), HasSubstr(gap));
  EXPECT_THAT(ok("status 2026-06 --at 2026-07-03"), HasSubstr(gap));
  import_one_day();
  EXPECT_THAT(ok("status --at 2026-07-03"), HasSubstr("tuos issue final 2026-06"));
  ok("issue final 2026-06 --at 2026-07-13");
}

TEST_F(BillingRun, AMissingPriceStopsAnyRunUntilAProvisionalOneIsLoaded) {
  import_without("prices.csv", "2026-06-25 00:10,LUZON,01AGILA_SS");
  for (const char* command : {"settle 2026-06", "issue preliminary 2026-06", "issue final 2026-06"}) {
    EXPECT_THAT(fails(command), HasSubstr("01AGILA_SS has no price in 1 interval (2026-06-25 00:10)"));
  }
  write("RTD_1.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,MW,LMP,EXTRA\n"
        "2026-06-25 00:05,CLUZ,01AGILA_SS,-6,1,x\n2026-06-25 00:10,CLUZ,01AGILA_SS,-6,2,x\n");
  ok("import RTD_1.csv");
  EXPECT_THAT(run("settle 2026-06").err, HasSubstr("1 price still provisional"));
  const Records prices = csv("prices final 2026-06-25 --node 01AGILA_SS");
  EXPECT_EQ(prices.at(0).at("price") + prices.at(0).at("flag"), "4057.4453OK");
  EXPECT_EQ(prices.at(1).at("price") + prices.at(1).at("flag"), "2.0000NONE");
}

TEST_F(BillingRun, WarnsOfAYearWithNoHolidays) {
  ok("init");
  EXPECT_THAT(run("status 2029-06").err, HasSubstr("no holidays are loaded for 2029"));
  EXPECT_EQ(run("status 2026-06").err, "");
}

mpq_class fraction(std::string text) {
  const std::size_t point = std::min(text.find('.'), text.size() - 1);
  const std::string scale = "/1" + std::string(text.size() - point - 1, '0');
  std::erase(text, '.');
  mpq_class value(text + scale, 10);
  value.canonicalize();
  return value;
}

TEST_F(BillingRun, AMemberCanRecomputeEveryLineFromItsOwnFolder) {
  bill_one_day();
  ok("statement export 2026-06-F --out out");
  const auto rows = [&](const std::string& name) {
    return path_exists(path(name)) ? parse_csv(read(name)) : Records{};
  };
  for (const auto& [line, amount] : expected()) {
    const std::string account = line.substr(0, line.find(' '));
    const std::string charge = line.substr(account.size() + 1);
    // What the account paid for each component follows from its own rows and the market's lowest component.
    std::map<std::string, Records> held;
    for (const char* name : {"/energy.csv", "/contracts.csv"}) {
      for (const Record& row : rows("out/" + account + name)) held[row.at("interval_end")].push_back(row);
    }
    mpq_class sum = 0;
    for (const Record& row : rows("out/" + account + "/" + charge + ".csv")) {
      if (charge != "surplus") {
        sum += fraction(row.at("price")) * fraction(row.at("mwh"));
        continue;
      }
      mpq_class basis = 0;
      for (const Record& own : held[row.at("interval_end")]) {
        const mpq_class mwh = fraction(own.at("mwh"));
        if (row.at("shared_by") == "withdrawal") {
          if (own.contains("node") && mwh < 0) basis -= mwh;
        } else if (row.at("part") == "loss") {
          basis -= (fraction(own.at("loss")) - fraction(row.at("lowest_component"))) * mwh;
        } else {
          basis -=
              (fraction(own.at("smp")) + fraction(own.at("congestion")) - fraction(row.at("lowest_component"))) * mwh;
        }
      }
      ASSERT_EQ(basis, fraction(row.at("basis")));
      sum += fraction(row.at("market_surplus")) * basis / fraction(row.at("market_basis"));
    }
    for (const Record& row : rows("out/" + account + "/reconciliation.csv")) {
      if (row.at("charge") == charge) sum += fraction(row.at("closing"));
    }
    EXPECT_LE(abs(sum * 100 - by_line(rows("out/" + account + "/statement.csv")).at(line)), mpq_class(1, 2)) << line;
  }
  const Record run = csv("runs").at(1);
  EXPECT_THAT(read("out/CAMIA/statement.txt"),
              HasSubstr("Log position    " + run.at("position") + "\nLog root        " + run.at("root")));
}

TEST_F(BillingRun, UsersTextStaysText) {
  import_one_day();
  write("in/accounts.csv", "account,name,category\n../=x';--,\"=cmd|' /c'!A1 Piña \"\"q\"\"\",customer\n");
  write("in/nodes.csv", "node,account,kind,from,to\n06GABI_T1L1,../=x';--,customer,2026-06-25,2026-06-25\n");
  write("more/accounts.csv", "account,name,category\n=1+1,Sum,customer\n");
  write("more/nodes.csv", "node,account,kind,from,to\n06HABAGAT_T1L1,=1+1,customer,2026-06-25,2026-06-25\n");
  ok("import in more");
  ok("issue final 2026-06");
  ok("statement export 2026-06-F --out out");
  EXPECT_THAT(read("out/%2E.%2F%3Dx%27%3B--/statement.txt"), HasSubstr("=cmd|' /c'!A1 Piña \"q\""));
  EXPECT_THAT(read("out/%3D1%2B1/statement.csv"), HasSubstr(",'=1+1,energy,"));
  EXPECT_EQ(value("SELECT min(account) FROM tuos_views.lines"), "../=x';--");
  ok("replay");
}

TEST_F(BillingRun, ExitStatusTellsUsageFromRefusalFromAnAbsentDatabase) {
  EXPECT_EQ(run("status").status, 4);
  ok("init");
  for (const char* command :
       {"", "issue", "nonsense", "settle", "settle June", "settle 2026-06 --format xml", "status --at noon",
        "issue adjustment 2026-06", "issue final 2026-06 --as-of 3", "issue adjustment 2026-06 --reason \"\""}) {
    fails(command, 2);
  }
  fails("statement lines 2026-06-F");
  fails("log head --as-of 99999");
  fails("status --db \"host=" + folder + " dbname=none\"", 4);
  EXPECT_EQ(ok("--format csv --as-of 0 log head"),
            "position,root\n0,e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855\n");
}

TEST_F(BillingRun, EventsAreListedAndShownAsJson) {
  import_one_day();
  const Record event = csv("log list --type readings --subject 01AGILA_SS --day 2026-06-25").at(0);
  EXPECT_EQ(event.at("source"), "readings.csv");
  EXPECT_EQ(event.at("business_time"), "2026-06-26 00:00");
  const std::string shown = ok("log show " + event.at("position"));
  EXPECT_THAT(shown, HasSubstr("\"interval_end\": \"2026-06-25 00:05\",\n          \"mwh\": \"-0.570384000\""));
  EXPECT_THAT(ok("log show " + csv("log list --type prices").at(0).at("position")),
              HasSubstr("\"price\": \"4049.1733\""));
}

TEST_F(BillingRun, TheGeneratedMarketIsSeededAndPlausible) {
  for (const char* command : {"--out a --seed 5 --threads 1", "--out b --seed 5 --threads 3", "--out c --seed 6"})
    ok(std::string("generate ") + command);
  EXPECT_TRUE(files_below(path("a")) == files_below(path("b")));
  EXPECT_FALSE(files_below(path("a")) == files_below(path("c")));
  ok("import a");
  EXPECT_THAT(fails("generate --out a --seed 6"), HasSubstr("already exists"));
  const Record surplus = csv("surplus 2026-06").back();
  EXPECT_GT(centavos(surplus.at("loss")), 0);
  EXPECT_GT(centavos(surplus.at("congestion")), 0);
  const std::string sunday = ok("prices lwap 2026-06-07 --format csv");
  for (const char* part : {",LUZON,-", ",VISAYAS,", ",MINDANAO,"}) EXPECT_THAT(sunday, HasSubstr(part));
  EXPECT_THAT(read("a/nodes.csv"), HasSubstr(",storage,"));
}

TEST_F(BillingRun, TheDemoTellsItsStoryOnceAndKeepsOutOfRealData) {
  const std::string told = ok("demo");
  EXPECT_THAT(told, HasSubstr("replays exactly"));
  EXPECT_TRUE(path_exists(path("tuos-demo/statements/2026-06-F/BANAAG/statement.txt")));
  EXPECT_THAT(csv("bank entries --unmatched"), ::testing::IsEmpty());
  EXPECT_THAT(ok("bank reconcile --on 2026-09-21"), HasSubstr("Every centavo"));
  const std::int64_t size = head();
  EXPECT_EQ(ok("demo"), told);
  EXPECT_EQ(head(), size);
  const Office real;
  real.import_one_day();
  EXPECT_THAT(real.fails("demo"), HasSubstr("already holds other data"));
}

}  // namespace
}  // namespace tuos::testing
