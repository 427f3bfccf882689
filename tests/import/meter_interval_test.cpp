// Whether a row of a meter upload is for five minutes or a quarter hour.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class MeterIntervals : public ::testing::Test, public Office {
 protected:
  MeterIntervals() {
    write("register/accounts.csv", "account,name,category\nC,Cust,customer\n");
    write("register/nodes.csv", "node,account,kind,meter\nC1,C,customer,M\n");
    ok("import register");
  }

  std::string upload(const std::string& rows) const {
    write("upload.csv", "SEIL,BDATE,TIME,KW_DEL,KWH_DEL\n" + rows);
    return "import upload.csv --at 2026-03-21 ";
  }

  /// How many five-minute intervals the rows would fill.
  std::string filled(const std::string& rows) const { return csv(upload(rows) + "--dry-run").at(0).at("rows"); }

  /// With no kW, and a kWh that differs from row to row.
  static std::string whole_day(const std::string& date, int minutes) {
    std::string rows;
    for (int end = minutes; end <= 1440; end += minutes)
      rows += fmt::format("M,{},{:02}:{:02},,{}\n", date, end / 60, end % 60, 100 + end);
    return rows;
  }
};

TEST_F(MeterIntervals, ComeFromTheKilowatts) {
  EXPECT_EQ(filled("M,2026-03-20,10:15,1200,100\nM,2026-03-20,10:30,1200,100\n"), "2");
  EXPECT_EQ(filled("M,2026-03-20,10:15,400,100\nM,2026-03-20,10:30,0,0\n"), "6");
  // A peak makes one quarter hour look like five minutes.
  EXPECT_EQ(filled("M,2026-03-20,10:15,400,100\nM,2026-03-20,10:30,1200,100\nM,2026-03-20,10:45,410,100\n"), "9");
}

TEST_F(MeterIntervals, AreFoundForEachDayOrTakenFromTheFilesOtherDays) {
  EXPECT_EQ(filled(whole_day("2026-03-19", 15) + whole_day("2026-03-20", 5)), "576");
  EXPECT_EQ(filled(whole_day("2026-03-19", 5) + "M,2026-03-20,10:15,0,0\n"), "289");
}

TEST_F(MeterIntervals, ComeFromTheHistoryWhereTheKilowattsSayNothing) {
  ok(upload(whole_day("2026-03-10", 15) + whole_day("2026-03-15", 5)));
  EXPECT_EQ(filled("M,2026-03-10,10:15,0,0\n"), "3");
  EXPECT_EQ(filled("M,2026-03-15,10:15,0,0\n"), "1");
  EXPECT_EQ(filled("M,2026-03-20,10:15,0,0\n"), "1");
  // The kWh was corrected and the kW was not.
  EXPECT_THAT(fails(upload("M,2026-03-15,10:15,1200,200\n")), HasSubstr("do not fit its earlier readings"));
  // Split by the history, a row comes to the same values as when it was split by its file.
  EXPECT_EQ(csv(upload("M,2026-03-10,00:15,,115\n")).at(0).at("unchanged"), "3");
}

TEST_F(MeterIntervals, AreAskedForWhereNothingTells) {
  const std::string command = upload("M,2026-03-20,10:15,,100\n");
  EXPECT_THAT(fails(command),
              HasSubstr("line 2, column TIME: the rows of 'M' on 2026-03-20 could be for five minutes or"));
  EXPECT_EQ(csv(command + "--meter-interval 5 --dry-run").at(0).at("rows"), "1");
  EXPECT_EQ(csv(command + "--meter-interval 15").at(0).at("rows"), "3");
}

}  // namespace
}  // namespace tuos::testing
