// The month's close, and what is reported from the books.

#include "tests/bank/banked_office.hpp"

namespace tuos::testing {
namespace {

class ClosedBooks : public ::testing::Test, public BankedOffice {
 protected:
  void SetUp() override {
    bank_sends("2026-07-31", {{"2026-07-27 10:00", 1'120'000'00, "T1", number_of("CAPIZ")},
                              {"2026-07-27 11:00", 560'000'00, "T2", "Cheque"}});
  }

  std::string journal(const std::string& month) const {
    return ok(fmt::format("ledger entries --from {0}-01 --to {0}-31 --at 2026-09-01 --format csv", month));
  }
  Outcome find_the_cheque() const {
    return run("bank match --member DANAO --at 2026-08-10 " + entry("T2").at("entry"));
  }
};

TEST_F(ClosedBooks, WhatIsLearnedLaterIsACorrectionInTheOpenMonth) {
  load("ledger_account,code\nassets,1000\nassets:receivable,1200\nliabilities,2000\n", "2026-08-01");
  EXPECT_THAT(fails("close 2026-07 --at 2026-07-31"), HasSubstr("has not ended"));
  EXPECT_THAT(run("close 2025-07 --dry-run").err, HasSubstr("nothing is posted"));
  EXPECT_THAT(ok("todo --at 2026-08-03"), HasSubstr("tuos close 2026-07"));
  EXPECT_THAT(run("close 2026-07 --at 2026-08-03").err,
              HasSubstr("'No money waits in suspense' fails: PHP 560,000.00"));
  EXPECT_THAT(ok("close 2026-07 --at 2026-08-04"), HasSubstr("Already recorded"));
  EXPECT_THAT(fails("close 2026-09 --at 2026-10-04"), HasSubstr("tuos close 2026-08"));
  const std::string july = journal("2026-07");
  EXPECT_THAT(july, HasSubstr("2026-07-13,assets:receivable:CAPIZ,1200,1120000.00"));
  EXPECT_THAT(find_the_cheque().err, HasSubstr("posted in 2026-08 as a correction"));
  EXPECT_EQ(journal("2026-07"), july);
  ByName<std::int64_t> corrected;
  for (const Record& each : parse_csv(journal("2026-08"))) {
    EXPECT_EQ(each.at("entry") + " " + each.at("posted"), each.at("corrects") + "-C202608 2026-08-01");
    corrected[each.at("account")] += centavos(each.at("amount"));
  }
  EXPECT_EQ(corrected,
            (ByName<std::int64_t>{
                {"assets:bank", 0}, {"assets:receivable:DANAO", -560'000'00}, {"liabilities:suspense", 560'000'00}}));
  EXPECT_THAT(run("ledger balances --on 2026-07-31").err, HasSubstr("not those that were closed"));
  const std::string changed = "closing balance,assets:receivable:DANAO,560000.00,0.00,-560000.00";
  EXPECT_THAT(ok("close changes --format csv"), HasSubstr(changed));
  const std::string august = journal("2026-08");
  ok("close 2026-08 --at 2026-09-01");
  EXPECT_EQ(parse_csv(journal("2026-08")).at(0).at("entry"), parse_csv(august).at(0).at("entry"));
  EXPECT_THAT(fails("close reopen 2026-07 --reason Audit --at 2026-09-02"), HasSubstr("close reopen 2026-08"));
  for (const char* month : {"2026-08", "2026-07"})
    ok(fmt::format("close reopen {} --reason Audit --at 2026-09-02", month));
  ok("close 2026-07 --at 2026-09-02");
  EXPECT_THAT(journal("2026-07"), Not(HasSubstr("suspense")));
  EXPECT_EQ(csv("close list").at(0).at("state"), "reopened");
  EXPECT_THAT(ok("close changes --format csv"), HasSubstr(changed));
  EXPECT_EQ(csv("ledger journal --at 2026-09-02").size(), parse_csv(journal("2026-07")).size());
}

TEST_F(ClosedBooks, AStatementOfAccountSaysWhatToPayByWhen) {
  ok("bank match --member DANAO --amount 200000 --at 2026-08-01 " + entry("T2").at("entry"));
  const Records rows =
      csv("ledger statement DANAO --from 2026-07-20 --to 2026-08-05 --out account.pdf --at 2026-08-20");
  std::vector<std::string> said;
  for (const Record& each : rows)
    said.push_back(each.at("kind") + " " + each.at("amount") + " " + each.at("balance") + each.at("due"));
  // Ten days at 9% on 360,000 are 900.
  EXPECT_THAT(said, ::testing::ElementsAre("brought forward  -560000.00", "collected 200000.00 -360000.00",
                                           "carried forward  -360000.00", "to pay -360900.00 2026-07-27 15:00"));
  EXPECT_THAT(tool("pdftotext", "account.pdf -"),
              ::testing::AllOf(HasSubstr("PHP 360,900.00"), HasSubstr("Danao Light")));
  fails("ledger statement DANAO --from 2026-08-20 --to 2026-08-05", 2);
}

TEST_F(ClosedBooks, ANewStatementPrintsTheNetPositionAtIssue) {
  load("payment,member,amount,received\nP-9,CAPIZ,300000,2026-08-03 10:00\n", "2026-08-03");
  load("charge,account,day,amount,reason,counterparty\nC-3,ALON,2026-07-10,1000000,Supply,CAPIZ\n", "2026-08-03");
  ok("issue final 2026-07 --at 2026-08-12");
  ok("statement export 2026-07-F --out first");
  EXPECT_THAT(tool("pdftotext", "first/CAPIZ/statement.pdf -"), HasSubstr("You pay\n\nPHP 820,000.00"));
  EXPECT_THAT(read("first/CAPIZ/statement.txt"), HasSubstr("Left to pay on this run: PHP 820,000.00"));
  EXPECT_THAT(read("first/ALON/statement.txt"), ::testing::ContainsRegex("Net position +2,240,000.00"));
  ok("payment reverse P-9 --reason Bounced --at 2026-08-13");
  ok("statement export 2026-07-F --out second");
  EXPECT_EQ(files_below(path("second")), files_below(path("first")));
}

TEST_F(ClosedBooks, AYearsPackIsCheckedWithNoDatabase) {
  ok("close 2026-07 --at 2026-08-03");
  find_the_cheque();
  load("payment,member,amount,received\nP-9,CAPIZ,300,2026-12-03 10:00\n", "2026-12-03");
  ok("payout 2026-06-F --at 2026-12-04");
  ok("checkpoint --out head.json");
  ok("pack year 2026 --out year.zip --seed auditor --sample 2 --checkpoint head.json");
  EXPECT_THAT(ok("pack check year.zip --db nowhere --checkpoint head.json"), HasSubstr("Every proof holds"));
  tool("python3", "-m zipfile -e year.zip year");
  EXPECT_EQ(
      read("year/roll-forward.csv"),
      "member,opening,billed,interest,collected,paid,other,closing\n"
      "ALON,0.00,1120000.00,0.00,0.00,-1120000.00,0.00,0.00\nBAYO,0.00,560000.00,0.00,0.00,0.00,0.00,560000.00\n"
      "CAPIZ,0.00,-1120000.00,0.00,1120300.00,0.00,0.00,300.00\nDANAO,0.00,-560000.00,0.00,560000.00,0.00,0.00,0.00\n");
  EXPECT_EQ(parse_csv(read("year/sample-lines.csv")).size(), 2U);
  EXPECT_THAT(read("year/sample-receipts.csv"), HasSubstr("2026-07-31.xml"));
  EXPECT_THAT(read("year/sample-sources.csv"), HasSubstr("charges.csv"));
  ok("pack year 2026 --out same.zip --seed auditor --sample 2 --checkpoint head.json");
  EXPECT_EQ(read("same.zip"), read("year.zip"));
  write("year/cash.csv", read("year/cash.csv") + "\n");
  tool("sh", "-c \"cd year; python3 -m zipfile -c ../forged.zip *\"");
  EXPECT_THAT(fails("pack check forged.zip", 3), HasSubstr("cash.csv does not follow"));
  EXPECT_THAT(fails("pack year 2024 --out none.zip"), HasSubstr("nothing was issued or posted"));
}

TEST(TaxPapers, GiveEachCounterpartyAndTieToTheStatements) {
  const Office office;
  office.write("given/accounts.csv",
               "account,name,category,member,withholding_agent,non_vatable\nALON,Alon,generator,ALON,no,no\nBAYO,Bayo,"
               "generator,BAYO,no,yes\n"
               "CAPIZ,Capiz,customer,CAPIZ,yes,no\nCAPIZ2,Capiz Solar,generator,CAPIZ,no,no\n");
  office.write("given/charges.csv",
               "charge,account,day,amount,reason,counterparty\nC-1,ALON,2026-06-10,1000000,Supply,CAPIZ\nC-2,BAYO,2026-"
               "06-10,500000,Supply,CAPIZ\n"
               "C-3,ALON,2026-07-10,200000,Supply,CAPIZ\nC-4,CAPIZ2,2026-07-10,1000,Supply,CAPIZ\n");
  office.write("given/details.csv", "details_of,name,tax_number\nALON,Alon Inc.,111-222\nCAPIZ,Capiz Inc.,333-444\n");
  for (const char* step :
       {"import given --at 2026-07-01", "issue final 2026-06 --at 2026-07-13", "issue final 2026-07 --at 2026-08-12"})
    office.ok(step);
  EXPECT_THAT(office.ok("tax papers 2026-Q3 --member CAPIZ --out tax"),
              ::testing::AllOf(HasSubstr("not the tax bureau's own formats"), HasSubstr("add up to the tax lines")));
  // VAT is 12% of 1,201,000, and 2% of 1,701,000 is withheld.
  EXPECT_THAT(office.read("tax/vat.csv"),
              HasSubstr("CAPIZ,333-444,purchases,1201000.00,500000.00,0.00,144120.00,34020.00"));
  EXPECT_THAT(
      office.read("tax/2307.csv"),
      ::testing::EndsWith("\nCAPIZ,333-444,ALON,Alon Inc.,111-222,,1000000.00,200000.00,0.00,1200000.00,24000.00\n"
                          "CAPIZ,333-444,BAYO,Bayo,,,500000.00,0.00,0.00,500000.00,10000.00\n"));
  EXPECT_THAT(office.ok("tax papers 2026-08 --member ALON --paper sales --format csv"),
              ::testing::EndsWith("\nALON,CAPIZ,Capiz Inc.,333-444,,200000.00,0.00,0.00,24000.00,4000.00\n"));
  EXPECT_THAT(office.ok("tax certificates 2026-07 --missing --format csv"), Not(HasSubstr("CAPIZ,CAPIZ")));
  office.fails("tax papers 2026-Q5", 2);
}

TEST(TaxPapers, AndTheJournalHaveTheOperatorsFees) {
  const Office office;
  office.write("fee.csv", "parameter,value,from\nmarket_fee_per_mwh,7.5,2026-01-01\n");
  office.ok("import fee.csv --at 2026-06-01");
  office.bill_one_day();
  const Centavos own = office.lines("statement lines 2026-06-F --account OPERATOR");
  const Record sales = office.csv("tax papers 2026-07 --member OPERATOR").at(0);
  EXPECT_EQ(std::pair(centavos(sales.at("vatable")), centavos(sales.at("vat"))),
            std::pair(own.at("OPERATOR market-fee"), own.at("OPERATOR market-fee-vat")));
  EXPECT_THAT(office.ok("ledger trial --format csv"),
              ::testing::AllOf(HasSubstr("income:market-fees,-" + sales.at("vatable")),
                               HasSubstr("liabilities:vat-payable,-" + sales.at("vat"))));
  EXPECT_THAT(office.ok("tax papers 2026-07"), HasSubstr("add up to the tax lines"));
}

}  // namespace
}  // namespace tuos::testing
