#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// In the interval ending 00:05, CAMIA took 27.534951 MWh at PHP 4,276.6549. Ten MWh less is worth PHP 42,766.549.
constexpr const char* ten_less = "-17.534951";
constexpr const char* as_metered = "-27.534951";

class Disputes : public ::testing::Test, public Office {
 protected:
  Disputes() {
    bill_one_day();
    write("rate.csv", "parameter,value,from\ninterest_rate,6,2026-01-01\ninterest_rate,9,2026-09-01\n");
    ok("import rate.csv");
  }

  static std::string notice(const std::string& id, const std::string& at) {
    return "dispute open " + id + " --period 2026-06 --account CAMIA --reason Overbilled --at " + at;
  }

  Centavos adjust(const std::string& grounds) const {
    return lines("statement lines " + csv("issue adjustment 2026-06 " + grounds).at(0).at("run"));
  }
};

TEST_F(Disputes, EachWindowClosesAfterItsLastDayUnlessOverriddenWithAReason) {
  EXPECT_THAT(fails(notice("D", "2026-12-14")), HasSubstr("was 2026-12-13 (WESM Rules 3.14.5.3)"));
  ok(notice("D", "\"2026-12-13 23:59\""));
  ok("dispute decide D --reject --reason \"No error\" --at 2026-12-31");
  EXPECT_THAT(ok("status --at 2027-01-04"), HasSubstr("2027-06-30"));
  EXPECT_THAT(fails("dispute lodge D --reason Still --at 2027-07-01"),
              HasSubstr("was 2027-06-30 (WESM Rules 3.14.5.4)"));
  ok("dispute lodge D --reason Still --at 2027-06-30");
  ok("dispute resolve D --court-order --reason Ordered --at 2027-08-10");
  correct_camia(ten_less, "2027-08-11");
  EXPECT_THAT(fails("issue adjustment 2026-06 --dispute D --at 2027-11-11"),
              HasSubstr("was 2027-11-10 (WESM Rules 3.14.9.1)"));
  ok("issue adjustment 2026-06 --dispute D --at 2027-11-11 --override \"The parties agreed\"");
  EXPECT_EQ(value("SELECT override_reason FROM tuos_views.runs WHERE run = '2026-06-A1'"), "The parties agreed");
  ok(notice("LATE", "2027-12-01") + " --override Typhoon");
  ok(notice("NEW", "2027-12-01") + " --run 2026-06-A1");
  EXPECT_EQ(csv("dispute show LATE").at(0).at("override_reason"), "Typhoon");
  EXPECT_EQ(value("SELECT string_agg(dispute || ' ' || state, ', ') FROM tuos_views.disputes"),
            "D court-ordered, LATE noticed, NEW noticed");
}

TEST_F(Disputes, StepsMustComeInOrder) {
  EXPECT_THAT(fails("dispute resolve D --reason Why"), HasSubstr("there is no dispute D"));
  EXPECT_THAT(fails("dispute open D --period 2026-06 --account NOBODY --reason Why"), HasSubstr("had no statement"));
  ok(notice("D", "2026-08-01"));
  const std::int64_t size = head();
  ok(notice("D", "2026-08-01"));
  EXPECT_EQ(head(), size);
  EXPECT_THAT(fails("dispute open D --period 2026-06 --account GABI --reason Other --at 2026-08-01"),
              HasSubstr("already exists"));
  EXPECT_THAT(fails("dispute lodge D --reason Why --at 2026-08-02"), HasSubstr("is noticed and cannot now be lodged"));
  EXPECT_THAT(fails("dispute resolve D --reason Why --at 2026-07-31"), HasSubstr("cannot be dated"));
  EXPECT_THAT(fails("issue adjustment 2026-06 --dispute D --at 2026-08-02"), HasSubstr("is noticed"));
  ok("dispute withdraw D --reason Mistake --at 2026-08-02");
  EXPECT_THAT(fails("dispute resolve D --reason Why --at 2026-08-03"), HasSubstr("is withdrawn"));
}

TEST(PreliminaryDispute, IsToBeResolvedWithinFifteenDaysOfThePeriod) {
  const Office office;
  office.import_one_day();
  office.ok("issue preliminary 2026-06 --at 2026-07-02");
  office.ok("dispute open D --period 2026-06 --account CAMIA --reason Wrong --at 2026-07-03");
  EXPECT_THAT(office.fails("dispute resolve D --reason Agreed --at 2026-07-11"), HasSubstr("3.14.8.1"));
  office.ok("dispute resolve D --reason Agreed --at 2026-07-10");
}

TEST_F(Disputes, AResolvedDisputeBearsInterestAndARevisionDoesNot) {
  ok(notice("D", "2026-08-01"));
  ok("dispute resolve D --reason Agreed --at 2026-08-20");
  correct_camia(ten_less, "2026-08-21");
  const Centavos first = adjust("--dispute D --at 2026-09-01");
  EXPECT_NEAR(first.at("CAMIA energy"), 4'276'655, 1);
  // Due 11 September, 46 days after 27 July, at the 9% of the day of issue: 9 x 46 / 36,000 = 23 / 2,000.
  EXPECT_NEAR(first.at("CAMIA interest"), (first.at("CAMIA energy") + first.at("CAMIA surplus")) * 23 / 2000.0, 1);
  EXPECT_EQ(sum_of(first), 0);

  correct_camia(as_metered, "2026-09-02");
  const Centavos undone = adjust("--reason Undone --at 2026-09-03");
  for (const auto& [line, amount] : first) {
    EXPECT_EQ(undone.contains(line) ? undone.at(line) : 0, line.ends_with("interest") ? 0 : -amount) << line;
  }
  EXPECT_THAT(ok("issue adjustment 2026-06 --reason Again --at 2026-09-04"), HasSubstr("Nothing to adjust"));
  EXPECT_EQ(csv("runs").size(), 4U);
}

TEST_F(Disputes, AnUpheldNoticeIsRevisedWithinSixMonthsOfTheNotice) {
  ok(notice("D", "2026-08-01"));
  ok("dispute decide D --uphold --reason Right --at 2026-09-01");
  correct_camia(ten_less, "2026-09-01");
  EXPECT_THAT(fails("issue adjustment 2026-06 --dispute D --at 2027-02-02"),
              HasSubstr("was 2027-02-01 (WESM Rules 3.14.9.2)"));
  EXPECT_THAT(fails("issue adjustment 2026-06 --reason Error --at 2027-03-02"), HasSubstr("was 2027-03-01"));
  EXPECT_FALSE(adjust("--dispute D --at 2027-02-01").contains("CAMIA interest"));
}

TEST_F(Disputes, StatusShowsABilledPeriodWhoseInputsChangedHoweverOld) {
  write("later.csv", "node,account,kind,from\nLATER,CAMIA,customer,2030-01-01\n");
  ok("import later.csv");
  EXPECT_THAT(ok("status --at 2031-01-01"), Not(HasSubstr("changed")));
  write("owner.csv", "node,account,kind,from,to\n06HABAGAT_T1L1,GABI,customer,2026-06-25,2026-06-25\n");
  ok("import owner.csv --at 2031-01-01");
  const std::string status = ok("status --at 2031-01-02");
  EXPECT_THAT(status, HasSubstr("1 event since 2026-06-F"));
  EXPECT_THAT(status, HasSubstr("tuos issue adjustment 2026-06"));
  const Centavos change = adjust("--reason Owner --at 2031-01-02");
  EXPECT_EQ(change.at("HABAGAT energy"), 12'389'387);
  EXPECT_NEAR(change.at("GABI energy"), -12'389'387, 1);
  EXPECT_THAT(ok("status --at 2031-01-03"), Not(HasSubstr("changed")));
}

TEST_F(Disputes, WithdrawingAMistakeBringsBackWhatItReplaced) {
  const Centavos before = lines("settle 2026-06");
  correct_camia(ten_less, "2026-08-01");
  write("extra.csv", "seller,buyer,reference_node,interval_end,mwh\nDALOY,GABI,05DALOY_G01,2026-06-25 00:05,2\n");
  ok("import extra.csv --at 2026-08-01");
  EXPECT_EQ(adjust("--reason Loaded --at 2026-08-02").at("GABI contracts"), 820'588);  // 2 x 4,102.9417
  ok("withdraw --file camia.csv --reason Mistake --at 2026-08-03");
  ok("withdraw --file extra.csv --reason Mistake --at 2026-08-03");
  const std::int64_t size = head();
  ok("withdraw --file extra.csv --reason Again");
  EXPECT_EQ(head(), size);
  EXPECT_EQ(lines("settle 2026-06"), before);
  EXPECT_EQ(adjust("--reason Withdrawn --at 2026-08-04").at("GABI contracts"), -820'588);
  EXPECT_THAT(fails(fmt::format("withdraw --event {} --reason No", head())), HasSubstr("cannot be withdrawn"));
  ok("withdraw --file nodes.csv --reason Mistake");
  EXPECT_THAT(fails("settle 2026-06"), HasSubstr("01AGILA_G01 has no owner"));
  ok("replay");
}

TEST_F(Disputes, LaterEventsLeaveAnOldStatementAndItsDueDateByteForByte) {
  ok("statement export 2026-06-F --out before");
  const std::string position = std::to_string(head());
  const std::string preview = ok("settle 2026-06");
  write("later/holiday.csv", "holiday,name\n2026-07-27,Declared afterwards\n");
  write("later/rates.csv",
        "parameter,value,from\nmarket_fee_per_mwh,8,2026-01-01\nsurplus_method,retain,\npayment_day,20,\n");
  write("later/name.csv", "account,name,category\nCAMIA,Renamed,customer\n");
  ok("import later");
  correct_camia(ten_less, "2026-12-01");
  ok("issue adjustment 2026-06 --reason Rates --at 2026-12-02");
  ok("rebuild");
  ok("statement export 2026-06-F --out after --threads 1");
  EXPECT_TRUE(files_below(path("before")) == files_below(path("after")));
  EXPECT_THAT(read("after/CAMIA/statement.txt"), HasSubstr("by 2026-07-27 15:00"));
  EXPECT_THAT(ok("status 2026-06 --format csv"), HasSubstr("members pay,2026-07-28 15:00"));
  EXPECT_EQ(ok("settle 2026-06 --as-of " + position), preview);
  EXPECT_EQ(csv("runs --as-of " + position).size(), 2U);
  fails("explain 2026-06-A1 CAMIA --as-of " + position);
  ok("replay");
}

TEST_F(Disputes, ExplainGoesFromALineToItsNumbersEventsAndFiles) {
  const Records whole = csv("explain 2026-06-F CAMIA --charge energy");
  EXPECT_EQ(whole.at(0).at("level") + " " + whole.at(0).at("amount"), "line -33590090.68");
  const std::string shown = ok("explain 2026-06-F CAMIA --interval \"2026-06-25 00:05\"");
  for (const char* part : {"3.13.7.1(a)", "4276.6549 x (-27.534951000)", "4049.1733 x 22.698787260",
                           "readings.csv (SHA-256 ", "prices.csv", "nodes.csv"}) {
    EXPECT_THAT(shown, HasSubstr(part));
  }
  const Records terms = csv("explain 2026-06-F CAMIA --day 2026-06-25 --charge energy");
  EXPECT_EQ(std::count_if(terms.begin(), terms.end(), [](const Record& row) { return row.at("level") == "term"; }),
            288);
  fails("explain 2026-06-F NOBODY");
}

TEST_F(Disputes, DiffAttributesEachPartToItsEventAndExplainsABystander) {
  correct_camia(ten_less, "2026-08-01");
  const std::string reading = std::to_string(head());
  write("rerun.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION\n"
        "2026-06-25 00:05,LUZON,02CAMIA_T1L1,OK,4376.6549,-330.4142,4136.0299,240.6250,0\n");
  ok("import rerun.csv --reason \"Pricing re-run\" --at 2026-08-02");
  const Records parts = csv("diff 2026-06-F");
  const Centavos adjustment = adjust("--reason Both --at 2026-08-03");
  EXPECT_EQ(by_line(parts), adjustment);
  EXPECT_EQ(csv("diff 2026-06-F 2026-06-A1"), parts);
  EXPECT_EQ(lines("diff 2026-06-A1 2026-06-P1").at("CAMIA energy"), -adjustment.at("CAMIA energy"));
  for (const Record& part : parts) {
    if (part.at("charge") == "energy") {
      // Ten MWh at the old price, then PHP 100 more on the 17.534951 that remain.
      EXPECT_NEAR(centavos(part.at("amount")), part.at("events") == reading ? 4'276'655 : -175'350, 1);
      EXPECT_EQ(part.at("source"), part.at("events") == reading ? "camia.csv" : "rerun.csv");
    }
    EXPECT_EQ(part.at("how").starts_with("bystander"), part.at("charge") == "surplus" && part.at("account") != "CAMIA");
  }
  EXPECT_THAT(ok("diff 2026-06-F 2026-06-A1 --account ESTERO"), HasSubstr("2026-06-25 00:05  surplus  loss"));
  EXPECT_THAT(csv("diff 2026-06-A1 now"), ::testing::IsEmpty());
}

}  // namespace
}  // namespace tuos::testing
