// What a final list, a pricing error notice and a suspension each rule out.

#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Finality : public ::testing::Test, public Office {};

TEST_F(Finality, AMustRunListCanBeWithdrawnOnlyUntilItIsFinal) {
  import_one_day();
  write("mru.csv", "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION\n2026-06-25 00:05,01AGILA_G01,100\n");
  ok("import mru.csv --at 2026-06-26");
  EXPECT_THAT(fails("withdraw --file mru.csv --reason Wrong --at 2026-08-01"), HasSubstr("is final"));
  ok("withdraw --file mru.csv --reason Wrong --at 2026-06-27");
}

TEST_F(Finality, NoStrayPriceEndsAPricingErrorNotice) {
  import_one_day();
  write("pen.csv",
        "pricing_error,first_interval_end,last_interval_end,reason\nP-1,2026-06-25 00:05,2026-06-25 00:05,Bad input\n");
  ok("import pen.csv --at 2026-06-26");
  const std::string header = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  write("DIPCEF_other.csv", header + "2026-06-25 00:05,LUZON,09NOBODY,1,1\n");
  write("RTD.csv", header + "2026-06-25 00:05,LUZON,01AGILA_G01,1,1\n");
  ok("import DIPCEF_other.csv RTD.csv --at 2026-06-27");
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-07-13"), HasSubstr("If a re-run changed no price"));
  write("DIPCEF.csv", read("RTD.csv"));
  ok("import DIPCEF.csv --at 2026-06-28");
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-07-13"), HasSubstr("P-1 has had no re-run prices"));
}

TEST_F(Finality, NothingIsDeclaredToASuspendedMember) {
  import_one_day();
  ok("member suspend GABI --reason Insolvent --at 2026-06-24");
  write("gabi.csv", hourly_declaration("01AGILA_G01", "GABI", "1"));
  EXPECT_THAT(fails("import gabi.csv --at 2026-06-26"), HasSubstr("GABI was suspended when 2026-06-25 began"));
  ok("import gabi.csv --at 2026-06-26 --reason \"Ordered by the regulator\"");
}

}  // namespace
}  // namespace tuos::testing
