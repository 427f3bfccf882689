// A bank's statements, as they come.

#include "tests/bank/banked_office.hpp"

namespace tuos::testing {
namespace {

class BankFiles : public ::testing::Test, public BankedOffice {
 protected:
  std::string refusal(const std::string& text, const std::string& from = "", const std::string& to = "") const {
    std::string changed = text;
    for (std::size_t at = 0; !from.empty() && (at = changed.find(from, at)) != std::string::npos; at += to.size())
      changed.replace(at, from.size(), to);
    write("wrong", changed);
    return fails("import wrong --at 2026-07-28");
  }

  const Sent july{
      "2026-07-26",
      "2026-07-27",
      0,
      {{"2026-07-27", 500'00, "", "Cheque"}, {"2026-07-27", 500'00, "", "Cheque"}, {"2026-07-27", -25'50, "R1", "Fee"}},
      1};
};

TEST(BankSamples, GiveTheirExpectedEntriesAndSums) {
  REQUIRE_SHARED_FILES();
  const Office office;
  const Records expected = parse_csv(read_file(shared_path("data/bank/expected.csv")));
  ASSERT_EQ(expected.size(), 9U);
  for (const Record& file : expected) {
    const Outcome shown =
        office.run("bank show --db nowhere --format csv " + shared_path("data/bank/" + file.at("file")));
    EXPECT_EQ(shown.status, file.at("adds_up") == "yes" ? 0 : 3) << file.at("file") << shown.err;
    std::array<std::int64_t, 2> sums{};
    const Records rows = parse_csv(shown.out);
    for (const Record& row : rows) sums.at(row.at("amount").starts_with('-') ? 1 : 0) += centavos(row.at("amount"));
    EXPECT_EQ(std::tuple(std::to_string(rows.size()), sums[0], sums[1]),
              std::tuple(file.at("entries"), centavos(file.at("money_in")), centavos(file.at("money_out"))))
        << file.at("file");
  }
  EXPECT_FALSE(path_exists(office.path("nowhere")));
}

TEST_F(BankFiles, TheSameEntriesInThreeFormatsCountOnceAndTwoEqualTransfersAreTwo) {
  write("a.xml", july.camt());
  write("b.sta", july.mt940());
  write("c.csv", july.table());
  ok("import a.xml --at 2026-07-28");
  const std::int64_t end = head();
  EXPECT_THAT(ok("import a.xml b.sta --at 2026-07-28"), HasSubstr("already in force"));
  EXPECT_EQ(head(), end);
  Sent longer = july;
  longer.to = "2026-07-28";
  longer.entries.push_back({"2026-07-28", 500'00, "", "Cheque"});
  write("d.sta", longer.mt940());
  ok("import c.csv d.sta --at 2026-07-29");
  EXPECT_EQ(csv("bank entries").size(), 4U);
  EXPECT_EQ(parse_csv(run("bank reconcile --on 2026-07-28 --format csv").out).back().at("amount"), "1474.50");
}

TEST_F(BankFiles, AWrongOneIsRefusedWithItsLineAndCause) {
  EXPECT_THAT(refusal(july.camt(), "PHP", "USD"), HasSubstr("wrong, line 3: this bank statement is in 'USD'"));
  EXPECT_THAT(refusal(july.mt940(), "0011223344", "999999"),
              HasSubstr("line 2: this bank statement is for the unknown account"));
  EXPECT_THAT(refusal(july.mt940(), "0011223344", "5550001111"), HasSubstr("ALON's own"));
  EXPECT_THAT(refusal(july.camt(), "974.50", "974.51"), HasSubstr("to 974.50, but its closing balance is 974.51"));
  EXPECT_THAT(refusal(july.table(), "1000.00", "1000.01"),
              HasSubstr("line 3: the entry leads to a balance of 1,000.00"));
  EXPECT_THAT(refusal(july.table(), "-25.50", ""),
              HasSubstr("line 4, column amount: the entry has a reference and no amount"));
  EXPECT_THAT(refusal(july.camt(), "25.50", "25.505"), HasSubstr("line 8: '25.505' is not an amount"));
  EXPECT_THAT(refusal(july.camt().substr(0, 900)), HasSubstr("the file is damaged"));
  EXPECT_THAT(refusal(july.mt940().substr(0, july.mt940().find(":62F:"))), HasSubstr("cut off"));
  EXPECT_THAT(refusal(july.mt940(), "Fee",
                      "Pe\xF1"
                      "a"),
              HasSubstr("not UTF-8"));
  EXPECT_THAT(refusal(july.camt(), "<Document", "<!DOCTYPE a [<!ENTITY b 'c'>]><Document"),
              HasSubstr("declares a document type"));
  EXPECT_THAT(refusal(R"(<?xml version="1.0"?><Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09"/>)"),
              HasSubstr("a payment file in XML"));
  write("a.xml", july.camt());
  ok("import a.xml --at 2026-07-28");
  EXPECT_THAT(refusal(july.camt(), "R1", "R2"), HasSubstr("cover the same days, and differ by PHP 25.50"));
}

TEST_F(BankFiles, APendingEntryIsNoMoneyAndAMissingStatementIsNamedUntilItComes) {
  std::string xml = july.camt();
  xml.insert(xml.find("</Stmt>"),
             R"(<Ntry><Amt Ccy="PHP">9.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>PDNG</Cd></Sts></Ntry>)");
  write("1.xml", xml);
  write("2.xml", Sent{"2026-07-28", "2026-07-28", 974'50, {{"2026-07-28", 25'50, "R2", "Back"}}, 2}.camt());
  write("3.xml", Sent{"2026-07-29", "2026-07-29", 1000'00, {}, 3}.camt());
  const Outcome first = run("import 1.xml 3.xml --at 2026-07-30");
  EXPECT_THAT(first.out, HasSubstr("pending"));
  const std::string missing = "missing between S1, no. 1 (2026-07-26 to 2026-07-27) and S3, no. 3";
  EXPECT_THAT(first.err, HasSubstr(missing));
  ok("bank match " + entry("R1").at("entry") + " --as charge --at 2026-07-30");
  EXPECT_THAT(fails("bank reconcile --on 2026-07-29", 3), HasSubstr(missing));
  EXPECT_THAT(ok("todo --at 2026-07-30"), HasSubstr(missing));
  ok("import 2.xml --at 2026-07-30");
  EXPECT_EQ(csv("bank reconcile --on 2026-07-29").back().at("amount"), "1000.00");
}

TEST_F(BankFiles, ABanksOwnTableIsReadThroughALayoutThatIsGivenOnce) {
  write("export.csv",
        "Example Bank\nAccount 0011-2233-44\nPosting Date,Time,Details,Debit,Credit,Running Balance,Ref No\n"
        "04/08/2026,9:15 AM,Service fee,150.00,,\"1,119,850.00\",F9\n"
        "03/08/2026,2:30 PM," +
            number_of("CAPIZ") + ",,\"1,120,000.00\",\"1,120,000.00\",T7\nTotal,,,150.00,\"1,120,000.00\"\n");
  EXPECT_THAT(fails("import export.csv --at 2026-08-05"), HasSubstr("Bank layouts file"));
  write("layout.csv",
        "layout_of,booked,time,text,money_out,money_in,balance,reference,date_order\n"
        "0011-2233-44,Posting Date,Time,Details,Debit,Credit,Running Balance,Ref No,dmy\n");
  EXPECT_EQ(csv("bank show export.csv --layout layout.csv").at(1).at("amount"), "-150.00");
  ok("import layout.csv --at 2026-08-05");
  ok("import export.csv --at 2026-08-05");
  EXPECT_EQ(entry("T7").at("booked") + " " + entry("T7").at("matched_to"), "2026-08-03 14:30 receipt T7 of CAPIZ");
}

}  // namespace
}  // namespace tuos::testing
