// No slip stays, and none goes unseen.

#include "events/log_writer.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Slip : public FlatMarket {
 public:
  /// The caution that refuses the file under enforced controls.
  std::string caution(const std::string& text, const char* at = "2026-07-28 09:00") const {
    const std::string said = fails(importing(text, at));
    EXPECT_THAT(said, HasSubstr("because controls are enforced"));
    return said;
  }
  void enforce() const { ok(importing("parameter,value,from\ncontrols,enforced,\n", "2026-06-01")); }

  std::string answers() const {
    std::string all;
    for (const std::string question : {"status", "todo", "exposure", "prudential", "notices", "ledger balances"})
      all += ok(question + " --format csv --at 2026-08-20");
    return all;
  }
};

TEST_F(Slip, ADayThatStandsForNoDateIsRefused) {
  trade("2026-06-25");
  for (const char* file :
       {"node,interval_end,mwh\nL-CAPIZ,1900-01-01 00:05,1\n", "node,interval_end,mwh\nL-CAPIZ,2999-12-30 00:05,1\n",
        "charge,account,day,amount,reason\nC,CAPIZ,1900-01-02,1,Fee\n",
        "payment,member,amount,received\nP,CAPIZ,1,2999-01-01 10:00\n"})
    EXPECT_THAT(fails(importing(file, "2026-07-01")),
                ::testing::ContainsRegex("line 2.*is not in the years 1901 to 2998"));
  EXPECT_THAT(fails("member hold ALON --reason Court --at 2999-12-30"), HasSubstr("nothing can be dated 2999-12-30"));
  ok(importing("node,account,kind,from,to\nL-NEW,CAPIZ,customer,1900-01-01,2999-12-31\n", "2026-07-01"));
}

TEST_F(Slip, ALogThatHoldsSuchADayAnswersAsIfItDidNot) {
  bill_june();
  const std::string expected = answers();
  const PostgresLog log(url());
  Event stray = log.read({.types = {"readings"}}).at(0);
  for (const char* date : {"1900-01-01", "2999-12-30"}) {
    LogWriter writer(log, {moment("2026-07-14 09:00"), "earlier", ""});
    stray.trading_day = day(date);
    writer.append(stray);
    writer.commit();
  }
  EXPECT_EQ(answers(), expected);
  ok("member suspend CAPIZ --reason Default --at 2026-08-20 --dry-run");
  ok(fmt::format("withdraw --event {} --event {} --reason Typo --at 2026-07-15", head() - 1, head()));
  EXPECT_EQ(answers(), expected);
}

TEST_F(Slip, AWithdrawnImportLeavesNoTrace) {
  bill_june();
  const std::string expected = answers();
  for (const char* file :
       {"node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-9\n",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n2026-03-10 12:00,LUZON,G-ALON,1,1\n",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n2026-08-10 12:00,LUZON,G-ALON,1,1\n",
        "charge,account,day,amount,reason\nC,CAPIZ,2026-06-20,-1,Fee\n", "parameter,value,from\nvat_rate,15,\n",
        "holiday,name\n2026-07-27,Invented\n", "account,name,category\nEMBO,Embo,customer\n",
        "security,member,form,amount,from\nS1,ALON,cash,1,2026-01-01\n",
        "payment,member,amount,received\nP,CAPIZ,1,2026-07-20 10:00\n"}) {
    const std::int64_t batch = head() + 1;
    ok(importing(file, "2026-09-01") + " --reason Slip");
    ok(fmt::format("withdraw --batch {} --reason Slip --at 2026-09-02", batch));
    EXPECT_EQ(answers(), expected) << file;
  }
}

TEST_F(Slip, AnyRowThatClearsAColumnOrMovesAnIdIsCautioned) {
  bill_june();
  const std::string details = "details_of,name,tax_number\nOPERATOR,The Market,000-111\n";
  for (const std::string& file :
       {details, std::string("security,member,form,amount,from,to\nS1,ALON,cash,1,2026-01-01,2027-01-01\n"),
        std::string("certificate,period,buyer,seller,amount\n1,2026-06,CAPIZ,ALON,0\n"),
        std::string(
            "force_majeure,first_interval_end,last_interval_end,member\nF,2026-06-14 00:05,2026-06-15 00:00,ALON\n")})
    ok(importing(file, "2026-07-14"));
  ok(importing("details_of,name\nOPERATOR,The Market\n", "2026-07-15"));
  enforce();
  // Giving the value back undoes no correction.
  ok(importing(details, "2026-07-16"));
  EXPECT_THAT(caution("details_of,name,address\nOPERATOR,The Market,Pasig\n"),
              HasSubstr("clears tax_number (it was 000-111) of 'OPERATOR'"));
  EXPECT_THAT(caution("security,member,form,amount,from\nS1,ALON,cash,1,2026-01-01\n"),
              HasSubstr("clears to (it was 2027-01-01)"));
  EXPECT_THAT(caution("certificate,period,buyer,seller,amount\n1,2026-06,DAGAT,ALON,0\n"),
              HasSubstr("moves '1' from buyer CAPIZ to DAGAT"));
  EXPECT_THAT(
      caution("force_majeure,first_interval_end,last_interval_end,member\nF,2026-07-14 00:05,2026-07-15 00:00,ALON\n"),
      HasSubstr("moves 'F' from the intervals 2026-06-14"));
}

TEST_F(Slip, ARowThatMayMeanSomethingElseIsCautioned) {
  bill_june();
  ok(importing("node,account,kind\nL-NEW,CAPIZ,customer\n", "2026-07-14"));
  ok("member leave DAGAT --from 2026-07-20 --reason Notice --at 2026-06-01");
  enforce();
  const std::string payments = "payment,member,amount,received\n";
  EXPECT_THAT(caution(payments + "P,CAPIZ,5,2026-07-20\nP,CAPIZ,5,2026-07-20\n"),
              HasSubstr("line 3: it is the same as line 2"));
  EXPECT_THAT(caution(payments + "P,CAPIZ,5,2026-07-27\n"), HasSubstr("has no time of day"));
  ok(importing(payments + "P,CAPIZ,5,2026-07-27 00:00\nQ,CAPIZ,5,2026-07-24\nR,ALON,5,2026-07-27\n", "2026-07-28"));
  const std::string readings = "node,interval_end,mwh\n";
  EXPECT_THAT(caution(readings + "L-NEW,2026-07-29 12:00,-1\n"), HasSubstr("2026-07-29 has not yet come"));
  EXPECT_THAT(caution(readings + "L-NEW,1970-01-01 12:00,-1\n"), HasSubstr("before the market opened"));
  EXPECT_THAT(caution(readings + "L-NEW,2026-07-20 23:55,-1\nL-NEW,2026-07-20 00:00,-1\n"),
              HasSubstr("line 3: 00:00 follows"));
  ok(importing(readings + "L-NEW,2026-07-20 23:55,-1\nL-NEW,2026-07-21 00:00,-1\n", "2026-07-28"));
  const std::string contracts = "seller,buyer,reference_node,interval_end,mwh\nALON,DAGAT,L-NEW,";
  EXPECT_THAT(caution(contracts + "2026-07-20 12:00,1\n"), HasSubstr("DAGAT has left the market by 2026-07-20"));
  ok(importing(contracts + "2026-07-19 12:00,1\n", "2026-07-28"));
}

TEST_F(Slip, TwoPlantsDeclarationsCanComeTogetherAfterOneErasedTheOther) {
  trade("2026-06-25");
  ok("register transfer G-BAYO --to ALON --from 2026-06-25 --reason Sold --at 2026-06-26");
  write("first.csv", hourly_declaration("G-ALON", "CAPIZ", "12"));
  write("second.csv", hourly_declaration("G-BAYO", "CAPIZ", "6"));
  ok("import first.csv --at 2026-06-26");
  EXPECT_THAT(run("import second.csv --at 2026-06-26").err, HasSubstr("import the files of both nodes together"));
  EXPECT_EQ(run("import first.csv second.csv --at 2026-06-26").err, "");
  EXPECT_EQ(lines("settle 2026-06").at("CAPIZ contracts"), (12 + 6) * 24 * 1000'00);
}

TEST_F(Slip, TheReviewFindsADayWithNoContracts) {
  for (const char* date : {"2026-06-23", "2026-06-24", "2026-06-25"}) trade(date, 1000 + day(date).day_of_month());
  ok(
      importing("seller,buyer,reference_node,interval_end,mwh\nALON,CAPIZ,G-ALON,2026-06-23 "
                "12:00,20\nALON,CAPIZ,G-ALON,2026-06-25 12:00,22\n",
                "2026-06-26"));
  EXPECT_THAT(fails("check 2026-06 --at 2026-06-27", 3),
              HasSubstr("2026-06-24: it has no contracts at all, where 21.000 MWh is usual"));
}

TEST_F(Slip, AStepThatWasRecordedNeverEndsAsIfRefused) {
  bill_june();
  pay("P1", "CAPIZ", "806400", "2026-07-27 11:00");
  const std::int64_t batch = head() + 1;
  const Outcome paid = run("payout 2026-06-F --out /dev/full --at 2026-07-28");
  EXPECT_EQ(paid.status, 6);
  EXPECT_THAT(
      paid.err,
      HasSubstr(fmt::format(
          "was recorded as batch {0}, so do not take it again. `tuos payout list 2026-06-F --payout {0}`", batch)));
  const Outcome noticed = run("notices --issue --kind default --out /proc --at 2026-07-28");
  EXPECT_EQ(noticed.status, 6);
  EXPECT_THAT(noticed.err, HasSubstr("`tuos notices --all --out DIR` writes the letters"));
  ok("notices --all --out letters");
  EXPECT_EQ(files_below(path("letters")).size(), 3U);
  program = "/bin/sh";
  const auto onto_full_disk = [&](const char* command) {
    return run(fmt::format("-c \"{} {} >/dev/full\"", TUOS_PROGRAM, command)).status;
  };
  EXPECT_EQ(onto_full_disk("member hold ALON --reason Court"), 6);
  EXPECT_EQ(onto_full_disk("runs"), 1);
}

TEST_F(Slip, AnOptionThatDoesNothingSaysSo) {
  bill_june();
  for (const auto& [command, option] :
       std::vector<std::pair<std::string, std::string>>{{"runs", "--at 2026-07-01"},
                                                        {"runs", "--override Why"},
                                                        {"runs", "--yes"},
                                                        {"routes", "--as-of 3"},
                                                        {"notices --all", "--delivery mail"},
                                                        {"explain 2026-06-F ALON", "--market reserve"},
                                                        {"import rate.csv", "--publication final"},
                                                        {"notices --issue --dry-run", "--out letters"}}) {
    EXPECT_THAT(run(command).err, Not(HasSubstr("does nothing"))) << command;
    EXPECT_THAT(fails(command + " " + option, 0),
                HasSubstr("warning: " + option.substr(0, option.find(' ')) + " does nothing"))
        << command;
  }
  for (const char* command : {"ledger balances --at 2026-07-20", "todo --at 2026-07-20",
                              "register nodes --at 2026-07-20", "log show 1 --format json"})
    EXPECT_EQ(run(command).err, "") << command;
}

}  // namespace
}  // namespace tuos::testing
