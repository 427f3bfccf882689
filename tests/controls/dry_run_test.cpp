#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"
#include "tools/cli/commands.hpp"

namespace tuos::testing {
namespace {

using ::testing::ContainsRegex;

class DryRuns : public FlatMarket {
 public:
  std::string effect(const std::string& command) const {
    const std::int64_t before = head();
    std::string rows = cells(command + " --dry-run", {"member", "change", "about", "amount", "before", "after"});
    EXPECT_EQ(head(), before);
    return rows;
  }
};

TEST_F(DryRuns, EveryCommandThatWritesHasOne) {
  for (const Operation& each : commands().all()) {
    const bool writes = std::max(each.access, each.access_when(each.variant.has_value())) > Access::read;
    EXPECT_EQ(find_field(each.fields, "dry_run") != nullptr, writes && each.name != "serve") << each.name;
  }
  EXPECT_THAT(fails("init --dry-run --db fresh", 0), HasSubstr("would make a private cluster"));
  ok("log export --out all.tuoslog");
  EXPECT_THAT(fails("log restore all.tuoslog --dry-run --db fresh", 0), HasSubstr("The file is whole"));
  EXPECT_FALSE(path_exists(path("fresh")));
  EXPECT_THAT(fails("init --dry-run", 0), HasSubstr("nothing was recorded"));
  EXPECT_THAT(fails("rebuild --dry-run", 0), HasSubstr("agree with the log"));
  EXPECT_THAT(fails("token create ana --role operator --dry-run", 0), Not(HasSubstr("tuos_")));
}

/// DAGAT's 483,840 bears 9% over 360 days, which is 120.96 for each of 27 and 28 July.
TEST_F(DryRuns, ShowThePesosOfEachMemberAndTheDueTimes) {
  bill_june();
  EXPECT_EQ(effect("write-off 2026-06-F --member DAGAT --amount 400000 --reference W1 --reason Closed --at 2026-07-20"),
            "ALON is_owed - -300000.00 - -; BAYO is_owed - -100000.00 - -; DAGAT owes - -400000.00 - -; DAGAT "
            "written_off - 400000.00 - -");
  EXPECT_EQ(effect("waive 2026-06-F --member DAGAT --reference W1 --reason Outage --at 2026-07-28"),
            "DAGAT interest - -241.92 - -");
  EXPECT_EQ(effect("defer 2026-06-F --member DAGAT --first-due 2026-08-25 --reason Order --at 2026-07-20"),
            "DAGAT due_time 2026-06-F 483840.00 2026-07-27 15:00 2026-08-25 15:00");
  EXPECT_EQ(effect("member hold ALON --reason Court --at 2026-07-20"), "ALON standing - - - payouts held");
  EXPECT_EQ(effect("notices --issue --kind default --member DAGAT --at 2026-07-28"),
            "DAGAT notice default 484081.92 - 2026-07-29 00:00");
  EXPECT_FALSE(path_exists(path("notices")));
  EXPECT_THAT(fails("withdraw --run 2026-06-F --reason Slip --dry-run --at 2026-07-20", 0),
              ContainsRegex("Total +-1,290,240.00 +-1,290,240.00"));
  EXPECT_THAT(fails("payment refund ALON --amount 1 --reference R --reason Asked --dry-run"),
              HasSubstr("the bank holds only"));
}

/// The new readings take 2 MWh from both sides, at PHP 1,000 and 12% VAT.
TEST_F(DryRuns, OfAnImportShowEachFileAndThePeriodsThatSettleOtherwise) {
  bill_june();
  write("fix.csv", "node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-0.5\nG-ALON,2026-06-25 12:00,1\n");
  write("bank.csv",
        "payment,member,amount,received\nP1,CAPIZ,800000,2026-07-20 10:00\nP2,DAGAT,500000,2026-07-20 10:00\n");
  const std::string shown = fails("import fix.csv bank.csv --reason Test --at 2026-07-21 --dry-run", 0);
  for (const char* row :
       {"fix.csv +readings +2 +0 +2 +1.000 +0.500 +readings.csv of batch", "bank.csv +payments +2 +2 +0 +1,300,000.00",
        "ALON +2,240.00", "CAPIZ +-800,000.00 +800,000.00 +-2,240.00", "DAGAT +-483,840.00 +16,160.00 +500,000.00",
        "an adjustment of 2026-06"})
    EXPECT_THAT(shown, ContainsRegex(row));
}

TEST_F(DryRuns, NeedOnlyReadAndShowAMemberOnlyItsOwn) {
  bill_june();
  const std::string provider = make_token(*this, "metering", "CAPIZ");
  const std::string member = make_token(*this, "member", "ALON");
  {
    const Served site(*this, "--at \"2026-06-26 09:00\"");
    const std::int64_t before = head();
    for (const auto& [token, file] :
         {std::pair(provider, std::string("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-0.5\n")),
          {member, hourly_declaration("G-ALON", "CAPIZ", "12")}}) {
      const WebAnswer answer = site.post(token, "/uploads?name=a.csv&dry_run=true", file);
      EXPECT_THAT(answer.body, HasSubstr("nothing was recorded"));
      EXPECT_EQ(answer.body.find("The change for each member") != std::string::npos, token == member);
      for (const char* other : {">CAPIZ<", "BAYO", "DAGAT"}) EXPECT_THAT(answer.body, Not(HasSubstr(other)));
    }
    EXPECT_EQ(head(), before);
  }
  sql("CREATE ROLE dry_reader LOGIN IN ROLE tuos_auditor");
  environment = {"TUOS_DB=" + url("dry_reader")};
  EXPECT_THAT(effect("member hold ALON --reason Court --at 2026-07-20"), HasSubstr("payouts held"));
}

TEST(DryImport, MakesNoDatabaseAndNoSchema) {
  const Office office;
  office.write("holiday.csv", "holiday,name\n2030-01-01,New Year\n");
  for (const char* database : {"", " --db new"})
    EXPECT_THAT(office.ok(std::string("import holiday.csv --dry-run") + database), HasSubstr("nothing was recorded"));
  EXPECT_FALSE(path_exists(office.path("new")));
  EXPECT_EQ(office.value("SELECT count(*)::text FROM pg_namespace WHERE nspname ~ '^tuos'"), "0");
  EXPECT_EQ(office.run("bank show missing.xml").err, "error: missing.xml does not exist\n");
}

}  // namespace
}  // namespace tuos::testing
