// A step needs a second person for what it does, and an approval is for just that.

#include "tests/controls/two_persons.hpp"

namespace tuos::testing {
namespace {

class ByEffect : public TwoPersons {
 public:
  ByEffect() {
    be("ana");
    ok(importing("security,member,form,amount,from\nS1,ALON,cash,2000000,2026-01-01\nS2,DAGAT,cash,100000,2026-01-01\n",
                 "2026-06-26"));
    security = head();
  }

  /// Why the step became a proposal.
  std::string grounds(const std::string& command) const {
    for (const Record& row : csv("proposals " + propose(command))) {
      if (row.at("kind") == "grounds") return row.at("detail");
    }
    return "";
  }
  std::string paying_into(const char* account) const {
    return importing(fmt::format("details_of,name,how_to_pay\nOPERATOR,The Market,{}\n", account), "2026-07-01");
  }

  std::int64_t security = 0;
};

TEST_F(ByEffect, WhatLessensADebtOrSecurityOrRedirectsPaymentNeedsTwo) {
  by_both(issue);
  const auto file = [&](const std::string& text) { return grounds(importing(text, "2026-08-03")); };
  const std::string securities = "security,member,form,amount,from,to\n";
  EXPECT_EQ(grounds(paying_into("Account 9999")), "it changes where somebody is told to pay.");
  EXPECT_EQ(file(securities + "S1,ALON,cash,1,2026-01-01,\n"), "it lowers security.");
  EXPECT_EQ(file(securities + "S2,DAGAT,cash,100000,2026-01-01,2026-12-31\n"), "it shortens security.");
  EXPECT_EQ(grounds(fmt::format("withdraw --event {} --reason Tidying --at 2026-08-03", security)),
            "it lowers security.");
  EXPECT_EQ(grounds("security draw S2 --amount 1000 --reference D-1 --at 2026-08-03"), "it lowers security.");
  EXPECT_EQ(grounds("defer 2026-06-F --member CAPIZ --first-due 2036-08-25 --reason Order --at 2026-07-20"),
            "it postpones a debt.");
  EXPECT_EQ(grounds("waive 2026-06-F --member CAPIZ --reference W-1 --reason Outage --at 2026-08-03"),
            "it gives up a debt or interest.");
  EXPECT_EQ(file("holiday,name\n2026-07-27,Invented\n"), "it gives up a debt or interest, and it postpones a debt.");
  // A rate from tomorrow applies to all the days that have run. A receipt beside it does not hide that.
  write("receipt.csv", "payment,member,amount,received\nP1,CAPIZ,1000,2026-08-03 00:00\n");
  EXPECT_EQ(grounds(importing("parameter,value,from\ninterest_rate,0,2026-08-04\n", "2026-08-03") + " receipt.csv"),
            "it gives up a debt or interest.");

  ok("import receipt.csv --at 2026-08-03");
  ok(importing("parameter,value,from\ninterest_rate,7,2026-08-04\n", "2026-08-03"));
  ok(importing(securities + "S2,DAGAT,cash,100001,2026-01-01,\n", "2026-08-03"));
  const std::string notice = csv("notices --issue --kind default --member CAPIZ --at 2026-08-03").at(0).at("notice");
  EXPECT_EQ(grounds("member extend --to 2036-01-01 --reason Letter --at 2026-08-03 --notice " + notice),
            "it postpones a notice's deadline.");
}

TEST_F(ByEffect, TheWiderScopeTakesAllButWhatTheBankShows) {
  by_both(issue);
  ok(importing("parameter,value,from\napproval_scope,all,\n", "2026-07-14"));
  pay("P1", "CAPIZ", "1000", "2026-07-20 10:00");
  ok("payment reverse P1 --reason Bounced --at 2026-07-21");
  trade("2026-07-25");
  EXPECT_EQ(grounds("member hold ALON --reason Court --at 2026-07-27"), "it changes the books.");
  EXPECT_EQ(grounds(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-2\n", "2026-07-27") + " --reason Test"),
            "it changes a billed period.");
  EXPECT_EQ(grounds(importing("parameter,value,from\napproval_scope,outflows,\n", "2026-07-27")),
            "it weakens approval_scope from all to outflows.");
}

TEST_F(ByEffect, AnImportIsCarriedOutByItsNumberWithoutItsFile) {
  const std::string first = approved(paying_into("Account 1111"));
  write("given.csv", "details_of,name,how_to_pay\nOPERATOR,The Market,Account 9999\n");
  EXPECT_THAT(ok("proposals " + first), HasSubstr("The file given.csv holds details: 1 row, 1 new."));
  EXPECT_THAT(fails("proposals carry-out --at 2026-07-02 " + first), HasSubstr("dated 2026-07-01"));
  EXPECT_EQ(cells("proposals carry-out --dry-run " + first, {"kind", "new"}), "details 1");
  ok("proposals carry-out " + first);
  EXPECT_THAT(fails("proposals carry-out " + first, 0), HasSubstr("carried out before"));
  EXPECT_EQ(cells("log list --type details", {"business_time", "source", "actor"}),
            "2026-07-01 00:00 given.csv token ana");

  const std::string final = approved(issue);
  EXPECT_THAT(ok("proposals " + final), HasSubstr("The statements tell members to pay: Account 1111"));
  by_both(paying_into("Account 2222"));
  EXPECT_THAT(ok("proposals " + final), HasSubstr("has lapsed: the step would now have another effect"));
  EXPECT_THAT(fails("proposals carry-out " + final), HasSubstr("no longer do what proposal"));
  ok("verify");
}

TEST_F(ByEffect, AnApprovalCoversTheTimeAndTheReason) {
  by_both(issue);
  const std::string writing_off = "write-off 2026-06-F --member CAPIZ --amount 100 --reference W1";
  approved(writing_off + " --reason Closed --at 2026-07-20");
  propose(writing_off + " --reason Closed --at 2026-07-21");
  approved(writing_off + " --reason Closed --at 2026-07-20");
  propose(writing_off + " --reason Favour --at 2026-07-20");
  approved(writing_off + " --reason Closed");
  propose(writing_off + " --reason Closed --at 2026-07-20");
}

TEST_F(ByEffect, AProposalEndsWhenItIsRejectedOrCanNoLongerBeCarriedOut) {
  by_both(issue);
  const std::string deferring = "defer 2026-06-F --member CAPIZ --first-due 2026-09-25 --reason Order --at 2026-07-21";
  const std::string rejected = approved(deferring);
  be("ben");
  ok("reject " + rejected + " --reason \"The order is a draft\"");
  fails("reject " + rejected + " --reason Again", 0);
  EXPECT_THAT(fails("proposals carry-out " + rejected), HasSubstr("was rejected by token ben: The order is a draft"));
  EXPECT_THAT(fails(fmt::format("withdraw --event {} --reason Slip", head())), HasSubstr("take the step again"));
  be("ana");
  const std::string dead = propose(deferring);
  EXPECT_THAT(fails("proposals carry-out " + dead, 5), HasSubstr("still waits"));
  EXPECT_THAT(cells("todo --at 2026-07-21", {"step"}), HasSubstr("tuos approve " + dead));
  pay("P1", "CAPIZ", "806400", "2026-07-20 10:00");
  EXPECT_EQ(cells("proposals", {"state", "rejected_by"}), "done -; rejected token ben; lapsed -");
  EXPECT_THAT(cells("todo --at 2026-07-21", {"kind"}), Not(HasSubstr("proposal")));
  be("ben");
  EXPECT_THAT(fails("approve " + dead), HasSubstr("would now be refused, as CAPIZ owes nothing"));
}

/// CAPIZ took 2 MWh less at PHP 1,000, and so gets 2,000 and its VAT back.
TEST_F(ByEffect, TheSummarySaysWhatWhyAndHowMuch) {
  by_both(issue);
  ok("dispute open D-1 --period 2026-06 --account CAPIZ --reason \"Meter fault\" --at 2026-07-14");
  ok("dispute decide D-1 --uphold --reason Tested --at 2026-07-15");
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-0.5\nG-ALON,2026-06-25 12:00,1\n", "2026-07-15") +
     " --reason Tested");
  const std::string summary = ok("proposals " + propose("issue adjustment 2026-06 --dispute D-1 --at 2026-07-16"));
  for (const char* part :
       {"What: Bill the whole market afresh", "Why: Dispute D-1", "When: dated 2026-07-16", "with PHP 2,240.00 payable",
        "dispute D-1 of CAPIZ (Meter fault), which was upheld on 2026-07-15 (Tested)", "It bears no interest.",
        "-2,240.00"})
    EXPECT_THAT(summary, HasSubstr(part));
  EXPECT_THAT(summary, Not(HasSubstr("bears_interest")));
}

TEST_F(ByEffect, APayoutThatIsCarriedOutWritesItsListWhereTheCallerSays) {
  by_both(issue);
  pay("P1", "CAPIZ", "806400", "2026-07-27 11:00");
  const std::string proposal = approved("payout 2026-06-F --out hers.csv --at 2026-07-28");
  ok("proposals carry-out --out mine.csv " + proposal);
  EXPECT_EQ(parse_csv(read("mine.csv")).size(), 2U);
  EXPECT_FALSE(path_exists(path("hers.csv")));

  const std::int64_t position = head();
  EXPECT_THAT(fails("proposals carry-out --out again.csv " + proposal, 0), HasSubstr("again.csv is a COPY"));
  EXPECT_EQ(read("again.csv"), read("mine.csv"));
  EXPECT_EQ(head(), position);
}

}  // namespace
}  // namespace tuos::testing
