#include <set>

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

TEST_F(ExportOptions, WhatAnInterruptedExportLeftGoesWithTheNext) {
  const std::string zip = "sent/CAMIA/" +
                          csv("statement export 2026-06-F --out sent --zip --account CAMIA").at(0).at("statement") +
                          "-all.zip";
  write(zip + ".4242.part", "cut off");
  write("sent/CAMIA/mine.1.part", "not the export's");
  ok("statement export 2026-06-F --out sent");
  auto left = files_below(path("sent"));
  EXPECT_EQ(left.erase("CAMIA/mine.1.part"), 1U);
  EXPECT_TRUE(left == files_below(path("whole")));
}

TEST(NewFiles, HaveNoNameUntilTheyAreWholeAndMayHaveTheLongest) {
  const Office office;
  const std::string name(255, 'n');
  for (const auto& [text, earlier] : {std::pair("first", 0U), {"second", 1U}}) {
    NewFile file(office.path(name));
    file.file().write(text);
    EXPECT_EQ(files_below(office.folder).size(), earlier);
    file.keep();
    EXPECT_EQ(files_below(office.folder).size(), 1U);
    EXPECT_EQ(office.read(name), text);
  }
  EXPECT_THROW(NewFile(office.path(name + "n")), Refusal);
}

TEST(LongNames, KeepTheirFolderIfItFitsAndOtherwiseGetAShorterOne) {
  const Office office;
  const auto times = [](int count, const std::string& text) { return joined(std::vector(count, text), ""); };
  // Escaped, the account has 192 bytes, so with the @ a member of 62 just fits.
  const std::string account = times(32, "ñ");
  const std::string fitting = times(62, "A");
  office.write("given/accounts.csv",
               fmt::format("account,name,category,member,from\nG,G,generator,,\n{0},C,customer,{1},\n"
                           "{0},C,customer,{1}B,2026-06-05\n{0},C,customer,{1}C,2026-06-15\n",
                           account, fitting));
  office.write("given/charges.csv",
               fmt::format("charge,account,day,amount,reason,counterparty\n1,G,2026-06-01,10,Supply,{0}\n"
                           "2,G,2026-06-10,20,Supply,{0}\n3,G,2026-06-20,30,Supply,{0}\n",
                           account));
  office.ok("import given --at 2026-06-26");
  office.ok("issue final 2026-06 --at 2026-07-13");
  std::set<std::string> folders;
  for (const Record& row : office.csv("statement export 2026-06-F --out out --zip")) {
    folders.insert(row.at("folder"));
    EXPECT_THAT(office.read(row.at("folder") + "/statement.txt"), HasSubstr(row.at("statement")));
  }
  EXPECT_EQ(folders.size(), 4U);
  EXPECT_TRUE(folders.contains("out/" + times(32, "%C3%B1") + "@" + fitting));
}

}  // namespace
}  // namespace tuos::testing
