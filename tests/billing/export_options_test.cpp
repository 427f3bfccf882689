#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class ExportOptions : public ::testing::Test, public Office {
 protected:
  ExportOptions() {
    bill_one_day();
    ok("statement export 2026-06-F --out whole");
  }
};

TEST_F(ExportOptions, WithoutSupportingDataTheOtherFilesAreTheSame) {
  EXPECT_THAT(ok("statement export 2026-06-F --out light --no-supporting-data"), HasSubstr("without supporting data"));
  const auto whole = files_below(path("whole"));
  const auto light = files_below(path("light"));
  for (const auto& [name, bytes] : light)
    EXPECT_TRUE(name.ends_with("contents.txt") || whole.at(name) == bytes) << name;
  EXPECT_TRUE(light.contains("CAMIA/statement.pdf"));
  EXPECT_TRUE(whole.contains("CAMIA/energy.csv"));
  EXPECT_FALSE(light.contains("CAMIA/energy.csv"));
  EXPECT_THAT(fails("statement export 2026-06-F --out light --no-supporting-data --xlsx", 2),
              HasSubstr("give --xlsx or --no-supporting-data, not both"));
  EXPECT_THAT(fails("statement check light/CAMIA"), HasSubstr("it has no supporting data"));
}

TEST_F(ExportOptions, EachAccountsZipIsTheOneThatTheSiteGivesAndGoesWithTheNextExport) {
  ok("statement export 2026-06-F --out sent --zip");
  const Served site(*this, "");
  const std::string token = make_token(*this, "operator");
  for (const Record& row : csv("statement export 2026-06-F --out sent --zip")) {
    const WebAnswer given =
        site.get(token, "/api/statement/file?run=2026-06-F&name=all.zip&account=" + row.at("account"));
    EXPECT_TRUE(read(row.at("folder") + "/" + row.at("statement") + "-all.zip") == given.body) << row.at("account");
    EXPECT_THAT(fails("statement check " + row.at("folder") + "/" + row.at("statement") + "-all.zip"),
                HasSubstr("unpack the statement's zip"));
  }
  ok("statement export 2026-06-F --out sent");
  EXPECT_TRUE(files_below(path("sent")) == files_below(path("whole")));
}

}  // namespace
}  // namespace tuos::testing
