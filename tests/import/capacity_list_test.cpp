#include "events/reference_events.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class CapacityLists : public ::testing::Test, public Office {
 protected:
  void write_list(const std::string& name, const std::string& rows) const {
    write(name, "TRADING_DAY_ID,TP_NAME,RESOURCE_NAME,MAXIMUM_CAPACITY,\n" + rows + "EOF\n");
  }

  /// "node MW", for each that is registered.
  std::string registered(const std::string& date) const {
    std::vector<std::string> nodes;
    for (const Record& row : csv("register nodes --day " + date))
      nodes.push_back(row.at("node") + " " + row.at("capacity_mw").substr(0, 1));
    return joined(nodes);
  }

  /// On 11 March B is inactive and C is no longer named.
  void import_two_days() const {
    write_list("10.csv", "20260310,TP,A,1,\n20260310,TP,B,2,\n20260310,TP,C,3,\nRESOURCE_INACTIVE,,,,\n");
    write_list("11.csv", "20260311,TP,A,1,\nRESOURCE_INACTIVE,,,,\nB,2,,,\n");
    EXPECT_THAT(run("import 10.csv 11.csv").err, HasSubstr("the capacity list retires B, C from 2026-03-11"));
  }
};

TEST_F(CapacityLists, AWholeListRetiresWhatItDoesNotList) {
  import_two_days();
  write_list("part.csv", "20260313,TP,B,4,\n");
  ok("import part.csv");
  EXPECT_EQ(registered("2026-03-10"), "A 1, B 2, C 3");
  EXPECT_EQ(registered("2026-03-12"), "A 1");
  EXPECT_EQ(registered("2026-03-13"), "A 1, B 4");
  EXPECT_EQ(csv("import 10.csv 11.csv").at(0).at("events"), "0");
  ok("withdraw --file 11.csv --reason Wrong");
  EXPECT_EQ(registered("2026-03-12"), "A 1, B 2, C 3");
  write_list("again.csv", "20260310,TP,A,1,\nRESOURCE_INACTIVE,,,,\n");
  EXPECT_EQ(csv("import again.csv").at(0).at("corrected"), "2");
  EXPECT_EQ(registered("2026-03-10"), "A 1");
}

TEST_F(CapacityLists, ARetiredResourceNeedsNoReadingsAndLosesNone) {
  import_two_days();
  std::string readings = "node,interval_end,mwh\nB,2026-03-11 00:05,0\n";
  std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  for (int slot = 0; slot < slots_per_day; ++slot) {
    readings += fmt::format("A,{},0.05\n", Interval{day("2026-03-11"), slot}.text());
    prices += fmt::format("{},LUZON,A,100,0.6\n", Interval{day("2026-03-11"), slot}.text());
  }
  write("day/readings.csv", readings);
  write("day/prices.csv", prices);
  ok("import day --at 2026-03-12");
  EXPECT_EQ(csv("meters check 2026-03 --day 2026-03-11").size(), 0U);
  EXPECT_EQ(lines("settle 2026-03 --day 2026-03-11").at("TP energy"), 288 * 500);
  write("flow.csv", "node,interval_end,mwh\nB,2026-03-11 00:10,0\nB,2026-03-11 00:15,0.1\n");
  EXPECT_THAT(fails("import flow.csv"),
              HasSubstr("line 3, column node: the capacity list has retired 'B' by 2026-03-11"));
  write("nodes.csv", "node,account,kind,from\nB,TP,generator,2026-03-11\n");
  ok("import flow.csv nodes.csv");
}

TEST_F(CapacityLists, JoinedDaysAreAllReadEvenWithAnIndex) {
  ok("import \"" + source_path("tests/fixtures/every-kind/capacity-joined.csv") + "\"");
  EXPECT_EQ(registered("2026-06-22"), "02HABAGAT_G01 7, 02HABAGAT_G02 8");
  EXPECT_EQ(registered("2026-06-23"), "02HABAGAT_G01 6");
}

TEST_F(CapacityLists, NoRowBelowTheMarkIsDroppedSilently) {
  ok("init");
  const std::string start = "20260310,TP,A,1,\nRESOURCE_INACTIVE,,,,\n";
  write_list("a.csv", start + "20260310,TP,B,2,\n");
  EXPECT_THAT(fails("import a.csv"), HasSubstr("line 4, column RESOURCE_NAME: 'B' comes after the RESOURCE_INACTIVE"));
  write_list("a.csv", start + "20260311,TP,,,\n");
  EXPECT_THAT(fails("import a.csv"), HasSubstr("line 4, column RESOURCE_NAME"));
  write_list("a.csv", start + "A,1\n");
  EXPECT_THAT(run("import a.csv").err, HasSubstr("'A' on line 4 is listed as active too"));
  write_list("a.csv", "RESOURCE_INACTIVE,,,,\nA,1,,,\n");
  EXPECT_THAT(run("import a.csv").err, HasSubstr("'A' on line 3 is skipped, as no row before it gives its day"));
}

TEST(CapacityEvents, OfVersion1RetireNothing) {
  Reference reference;
  for (const char* body : {R"({"from":"2026-03-10","resources":[["A","TP","1.0000"]]})",
                           R"({"from":"2026-03-11","resources":[["B","TP","1.0000"]]})"}) {
    apply_reference_event({.type = "capacity-list", .version = 1, .body = body}, reference);
  }
  EXPECT_EQ(joined(reference.parties.listed_nodes(day("2026-03-11"))), "A, B");
}

}  // namespace
}  // namespace tuos::testing
