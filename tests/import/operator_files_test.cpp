// The market operator's files, and those that only look like them. All are invented.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

constexpr const char* flagged_header =
    "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION,\n";
constexpr const char* instructions_header =
    "TIME_INTERVAL,REGION,RESOURCE_NAME,SO_MW_INSTRUCTION,CATEGORY,MO_REMARKS\n";

std::string flagged_prices(const std::string& time) {
  return flagged_header + time + ",LUZON,ALON_G1,OK,3000,10,3000,0,0,\nEOF\n";
}

std::string run_prices(const std::string& market) {
  return "RUN_TIME,MKT_TYPE,TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,SCHED_MW,LMP,\n2026-03-19 23:00," + market +
         ",2026-03-20 09:00,CLUZ,ALON_G1,5,111,\nEOF\n";
}

class OperatorFiles : public ::testing::Test, public Office {
 protected:
  OperatorFiles() { ok("init"); }

  /// All that a successful import printed.
  std::string imported(const std::string& arguments) const {
    const Outcome outcome = run("import " + arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out + outcome.err;
  }

  std::string last(const std::string& type, const std::string& column) const {
    const Records events = csv("log list --type " + type);
    return events.empty() ? "none" : events.back().at(column);
  }
};

TEST_F(OperatorFiles, AProjectionIsNeverRecorded) {
  write("in/DIPCEF_1.csv", flagged_prices("2026-03-20 09:00"));
  write("in/a.csv", run_prices("DAP"));
  write("in/b.csv", "MKT_TYPE,TIME_INTERVAL,HVDC_NAME,FLOW_FROM\nhap,2026-03-20 09:00,LINK,70\n");
  write("in/c.csv", "MKT_TYPE,TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\nWAP,2026-03-20 09:00,CLUZ,Ru,70\n");
  EXPECT_THAT(fails("import in/a.csv --publication final"),
              HasSubstr("a.csv: skipped, as it is a day-ahead projection"));
  const std::string said = imported("in");
  EXPECT_THAT(said, HasSubstr("b.csv: skipped, as it is an hour-ahead projection"));
  EXPECT_THAT(said, HasSubstr("c.csv: skipped, as it is a week-ahead projection"));
  EXPECT_EQ(csv("prices final 2026-03-20").at(0).at("price"), "3000.0000");
  EXPECT_EQ(last("link-schedule", "subject"), "none");
  EXPECT_EQ(last("reserve-prices", "subject"), "none");
}

TEST_F(OperatorFiles, OtherListsOfInstructionsAreNotMustRun) {
  for (const auto& [cells, what] : std::vector<std::pair<std::string, std::string>>{
           {"MARKET INTERVENTION/SUSPENSION,", "during an intervention"},
           {"SYSTEM VOLTAGE,DISCREPANCY REPORTED BY TP", "contest it while it is in review"}}) {
    write("mru.csv", instructions_header + ("03/20/2026 09:00,CLUZ,ALON_G1,7," + cells) + "\nEOF,,,,,\n");
    EXPECT_THAT(fails("import mru.csv"), HasSubstr(what));
  }
  write("both.csv",
        std::string(instructions_header) +
            "03/20/2026 09:00,CLUZ,ALON_G1,7,THERMAL LIMITS,\n03/20/2026 09:00,CLUZ,BAGYO_G1,7,MOT RAISE,\n");
  EXPECT_THAT(imported("both.csv"), HasSubstr("re-dispatch is taken as instructions"));
  EXPECT_EQ(last("instructions", "subject"), "BAGYO_G1");
  write("mru.csv", std::string(instructions_header) + "03/20/2026 09:00,CLUZ,CAMIA_G1,7,mot-lower,\n");
  EXPECT_EQ(csv("import mru.csv").at(0).at("kind"), "re-dispatch");
  EXPECT_EQ(last("instructions", "subject"), "CAMIA_G1");
  const Records listed = csv("must-run list 2026-03");
  ASSERT_EQ(listed.size(), 1U);
  EXPECT_EQ(listed[0].at("node"), "ALON_G1");
}

TEST_F(OperatorFiles, AConflictNamesTheFilesOwnColumn) {
  write("a.csv",
        std::string(instructions_header) +
            "03/20/2026 09:00,CLUZ,ALON_G1,7,THERMAL LIMITS,\n03/20/2026 09:00,CLUZ,ALON_G1,8,THERMAL LIMITS,\n");
  EXPECT_THAT(fails("import a.csv"), HasSubstr("line 3, column SO_MW_INSTRUCTION: conflicting duplicate"));
}

TEST_F(OperatorFiles, TheReceiptSaysWhatMadePricesFinalOrNot) {
  write("joined.csv", flagged_prices("2026-03-20 09:00"));
  EXPECT_THAT(imported("joined.csv --publication provisional"),
              HasSubstr("taken as provisional because of --publication"));
  EXPECT_EQ(last("prices", "subject"), "provisional LUZON");
  const Outcome named = run("import joined.csv --format csv");
  EXPECT_EQ(named.out, "kind,files,rows,new,unchanged,corrected,rounded,events\nprices,1,1,1,0,0,0,1\n");
  EXPECT_THAT(named.err, HasSubstr("joined.csv: prices taken as final because of the file's name"));
  EXPECT_EQ(last("prices", "subject"), "final LUZON");
  for (const std::string& text :
       {run_prices("RTD"), std::string("RUN_TIME,TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,MW,LMP\n"
                                       "2026-03-20 09:00,2026-03-20 09:05,CLUZ,ALON_G1,5,1\n")}) {
    write("DIPCEF_renamed.csv", text);
    EXPECT_THAT(imported("DIPCEF_renamed.csv --publication final"), HasSubstr("taken as dispatch, and never final"));
    EXPECT_EQ(last("prices", "subject"), "dispatch LUZON");
  }
}

TEST_F(OperatorFiles, KindsThatAreNotUsedAreNamedAndSkipped) {
  for (const char* name : {"in/1.csv", "in/2.csv", "in/3.csv", "in/4.csv", "in/5.csv"})
    write(name, read_file(source_path("tests/fixtures/every-kind/unused-kind.csv")));
  EXPECT_THAT(fails("import in"), HasSubstr("nothing was imported, because no file is of a kind that Tuos records"));
  write("in/prices.csv", flagged_prices("2026-03-20 09:00"));
  const std::string said = imported("in");
  EXPECT_THAT(said, HasSubstr("in/3.csv and 2 other files: skipped, as each is a list of marginal plants (MP)"));
  // A damaged file of a kind that is used is not passed over with them.
  write("in/prices.csv", "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,SCHED_MW,\nEOF\n");
  EXPECT_THAT(fails("import in"), HasSubstr("nearest to that of prices, but lacks LMP"));
}

TEST_F(OperatorFiles, EofIsFoundAfterAnIndexOrInAMovedColumn) {
  for (const char* text :
       {",TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE,Unnamed: 4\n0,2026-03-20 09:00,CLUZ,Ru,5,\n1,EOF,,,,\n",
        "\"\",RUN_TIME,TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE,X\n1,x,2026-03-20 "
        "09:00,CLUZ,Ru,5,NA\n2,EOF,,,,NA,NA\n",
        "PRICE,REGION_NAME,COMMODITY_TYPE,TIME_INTERVAL,\n5,CLUZ,Ru,2026-03-20 09:00,\n,,,EOF,\n"}) {
    write("a.csv", text);
    EXPECT_EQ(csv("import a.csv").at(0).at("rows"), "1") << text;
  }
  write("a.csv", flagged_header + std::string("2026-03-20 09:00,LUZON,EOF,OK,1,1,1,0,0,\n"));
  EXPECT_THAT(fails("import a.csv"), HasSubstr("if it was filtered, add the line EOF"));
}

TEST_F(OperatorFiles, TheMonthIsTakenToBeFirstOnlyOnEvidence) {
  const auto give = [&](const std::string& name, const std::string& comma, const std::vector<std::string>& times) {
    std::string text = "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE" + comma + "\n";
    for (const std::string& time : times) text += time + ",CLUZ,Ru," + std::to_string(head()) + comma + "\n";
    write(name, text + "EOF\n");
    return name;
  };
  const auto lands_on = [&](const std::string& arguments) {
    imported(arguments);
    return last("reserve-prices", "trading_day");
  };
  EXPECT_EQ(lands_on(give("original.csv", ",", {"3/4/2026 9:00:00 AM"})), "2026-03-04");
  EXPECT_EQ(lands_on(give("spelled.csv", "", {"3/4/2026 9:00:00 AM"})), "2026-03-04");
  EXPECT_EQ(lands_on(give("R_20260304.csv", "", {"3/4/26 9:00"})), "2026-03-04");
  EXPECT_EQ(lands_on(give("close.csv", "", {"03/04/2026 23:55", "03/05/2026 00:00"})), "2026-03-04");
  EXPECT_EQ(lands_on(give("shown.csv", "", {"13/03/2026 09:00", "12/03/2026 09:00"})), "2026-03-13");
  for (const std::string& name :
       {give("R_2026-03-04.csv", ",", {"04/03/2026 9:00:00 AM"}),
        give("apart.csv", ",", {"04/03/2026 23:55", "05/03/2026 00:00"}),
        give("equal.csv", ",", {"03/03/2026 23:55", "04/03/2026 00:05"}), give("bare.csv", "", {"04/03/2026 09:00"}),
        give("padded.csv", "", {"4/03/2026 9:00:00 AM"})}) {
    EXPECT_THAT(fails("import " + name), HasSubstr("--date-order dmy")) << name;
  }
  EXPECT_EQ(lands_on("apart.csv --date-order dmy"), "2026-03-04");
  // The option that one file needs must not turn an untouched one round.
  EXPECT_THAT(fails("import apart.csv --date-order dmy " + give("S_20260304.csv", ",", {"3/4/2026 9:00:00 AM"})),
              HasSubstr("S_20260304.csv: it is as the operator wrote it"));
}

TEST_F(OperatorFiles, EmptinessIsToldAsWhatItIs) {
  write("a.csv", std::string(instructions_header) + "EOF,,,,,\n");
  const std::string said = imported("a.csv");
  EXPECT_THAT(said, HasSubstr("a.csv: it has a header and no rows"));
  EXPECT_THAT(said, HasSubstr("There are no rows to import; nothing was recorded."));
  EXPECT_THAT(fails("settle 2026-03 --day 2026-03-20 --quantities schedule"),
              HasSubstr("no prices are loaded for 2026-03-20"));
}

TEST_F(OperatorFiles, LikeProblemsDoNotHideTheRest) {
  std::string many = "holiday,name\n";
  for (int row = 0; row < 500; ++row) many += fmt::format("day {},Name\n", row);
  write("in/a.csv", many);
  write("in/b.csv", "holiday,name\nsoon,Name\n");
  write("in/c.csv", "holiday,name\n2026-03-20,\n");
  const std::string error = fails("import in");
  EXPECT_THAT(error, HasSubstr("because of 502 problems"));
  EXPECT_THAT(error, HasSubstr("b.csv, line 2, column holiday: 'soon'"));
  EXPECT_THAT(
      error, HasSubstr("and 491 more like these, making 501 in 2 files\n  in/c.csv, line 2, column name: it is blank"));
}

TEST_F(OperatorFiles, AValueInAProblemDoesNotMakeItAnotherSort) {
  std::string many = "holiday,name\n";
  for (char letter = 'a'; letter <= 'z'; ++letter) many += fmt::format("' {} ',Name\n", letter);
  write("a.csv", many);
  EXPECT_THAT(fails("import a.csv"), HasSubstr("and 16 more like these, making 26 in 1 file\n"));
}

}  // namespace
}  // namespace tuos::testing
