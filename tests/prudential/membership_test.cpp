// Leaving, returning, and a member's record. The scenarios member-leaves and deadline-agreed have the figures.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

using Membership = FlatMarket;

const std::string offer_heading = "node,product,first_interval_end,last_interval_end,mw,price\n";

TEST_F(Membership, AnIndirectMemberIsSuspendedAlone) {
  ok(importing("account,name,category,member,indirect_member\nISLA,Isla Solar,generator,ALON,Isla\n", "2026-06-20"));
  ok(importing("node,account,kind,region,capacity_mw\nG-ISLA,ISLA,generator,LUZON,50\nG-OWN,ALON,generator,LUZON,50\n",
               "2026-06-20"));
  const auto offering = [&](const std::string& node) {
    return importing(offer_heading + node + ",energy,2026-06-25 00:05,2026-06-25 01:00,50,1000\n", "2026-06-23");
  };
  EXPECT_THAT(fails("member suspend BAYO --indirect Isla --reason Breach --at 2026-06-21"),
              HasSubstr("BAYO has no indirect member Isla"));
  EXPECT_THAT(fails("member revoke ALON --indirect Isla --reason Cured --at 2026-06-21"),
              HasSubstr("Isla is not suspended"));
  ok("member suspend ALON --indirect Isla --reason Breach --at 2026-06-21");
  const auto before = head();
  ok("member suspend ALON --indirect Isla --reason Breach --at 2026-06-21");
  EXPECT_EQ(head(), before);
  EXPECT_THAT(fails(offering("G-ISLA")), HasSubstr("Isla is suspended"));
  ok(offering("G-OWN"));
  EXPECT_EQ(cells("notices --all", {"kind"}), "");
  ok("member revoke ALON --indirect Isla --reason Cured --at 2026-06-22");
  ok(offering("G-ISLA"));
  ok("replay");
}

TEST_F(Membership, OneThatLeavesIsCautionedAndThenCannotTrade) {
  ok(importing("node,account,kind,region,capacity_mw\nG-OWN,ALON,generator,LUZON,50\n", "2026-06-01"));
  EXPECT_THAT(fails("member return ALON --reason Back --at 2026-06-01"), HasSubstr("neither given notice"));
  const Outcome left = run("member leave ALON --from 2026-06-20 --reason Closing --at 2026-06-02");
  EXPECT_THAT(left.err, HasSubstr("less than 30 business days"));
  EXPECT_THAT(left.err, HasSubstr("ALON still has 1 node"));
  EXPECT_THAT(fails("member leave ALON --from 2026-07-20 --reason Closing --at 2026-06-02"),
              HasSubstr("already leaves on 2026-06-20"));
  const std::string offering =
      importing(offer_heading + "G-OWN,energy,2026-06-25 00:05,2026-06-25 01:00,50,1000\n", "2026-06-23");
  EXPECT_THAT(fails(offering), HasSubstr("has left the market"));
  EXPECT_THAT(cells("prudential --at 2026-06-21", {"member", "state"}), HasSubstr("ALON left"));
  ok("member return ALON --reason Back --at 2026-06-22");
  ok(offering);
}

TEST_F(Membership, AMissedDemandAndAnEarlyRenewalAreCautions) {
  trade("2026-06-25");
  const std::string heading = "security,member,form,amount,from\n";
  ok(importing(heading + "S-1,CAPIZ,cash,600000,2026-01-01\n", "2026-06-26"));
  ok("issue preliminary 2026-06 --at 2026-07-02");
  ok("notices --issue --member CAPIZ --at 2026-07-03");
  // The call was due by 8 July.
  ok(importing(heading + "S-2,CAPIZ,cash,900000,2026-07-10\n", "2026-07-10"));
  EXPECT_THAT(run("security refund S-2 --amount 1000 --reference R-1 --at 2026-07-11").err,
              HasSubstr("CAPIZ missed margin-call"));
  EXPECT_THAT(run(importing(heading + "S-3,CAPIZ,surety-bond,5000,2026-07-11\n", "2026-07-11")).err,
              HasSubstr("due by 2026-07-08"));
  EXPECT_THAT(run("security refund S-2 --amount 1000 --reference R-2 --at 2027-02-01").err, Not(HasSubstr("missed")));

  ok("member exempt ALON --reason Seller --at 2026-01-05");
  ok("member unexempt ALON --reason Buyer --at 2026-02-05");
  const Outcome renewed = run("member exempt ALON --reason Seller --at 2026-08-25");
  EXPECT_EQ(renewed.status, 0);
  EXPECT_THAT(renewed.err, HasSubstr("end only on 2026-08-25"));
}

}  // namespace
}  // namespace tuos::testing
