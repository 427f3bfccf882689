// Whole pieces of work, as each role does them in a browser.

#include "tests/server/visitor.hpp"

namespace tuos::testing {
namespace {

class Pages : public OnPages {};

TEST_F(Pages, AMemberDrillsFromALineToItsEvent) {
  const std::string name = "Niño <b>Light</b> & <img src=x> {{title}}";
  import_one_day();
  write("name.csv", "account,name,category\nCAMIA," + name + ",customer\n");
  write("details.csv", "details_of,name,how_to_pay\nOPERATOR,The Operator,Bank account 77\n");
  ok("import name.csv details.csv --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  const std::string token = make_token(*this, "member", "CAMIA");
  serve("--at 2026-07-20");
  as("wrong");
  expect_page({"not known"});
  go("/statements?run=2026-06-F");
  browser.type("token", token);
  browser.follow("Sign in");
  expect_page({"Run 2026-06-F", name, "to pay"});
  const Record line = csv("statement lines 2026-06-F --account CAMIA").at(0);
  browser.follow(line.at("statement"));
  expect_page({"You pay", "by 2026-07-27 15:00", group_thousands(line.at("amount")), "Bank account 77"});
  EXPECT_EQ(browser.evaluate("document.querySelector('details').textContent"),
            browser.evaluate("document.querySelector('summary').textContent") + group_thousands(line.at("mwh")));
  browser.follow("Energy at spot prices");
  expect_page({"WESM Rules 3.13.6"});
  browser.follow("2026-06-25");
  browser.follow("2026-06-25 00:05");
  expect_page({"02CAMIA_T1L1", "readings.csv"});
  browser.follow(csv("log list --type readings --subject 02CAMIA_T1L1").at(0).at("position"));
  expect_page({"\"subject\": \"02CAMIA_T1L1\"", "\"interval_end\": \"2026-06-26 00:00\""});
  browser.follow("Prove that it is in the log");
  expect_page({csv("log head").at(0).at("root")});

  browser.follow("Prices");
  expect_page({"Prices on 2026-06-25", "VISAYAS"});
  EXPECT_EQ(count("svg polyline[stroke-width=\"11\"]"), "3");
  browser.follow("Readings");
  browser.follow("02CAMIA_T1L1");
  browser.follow("2026-06-25");
  expect_page({"MWh by interval", "288 rows"}, {"HABAGAT"});
  std::int64_t read_in_all = 0;
  for (const Record& row : parse_csv(read_file(source_path("tests/fixtures/one-day/given/readings.csv"))))
    read_in_all += row.at("node") == "02CAMIA_T1L1" ? parse_decimal(row.at("mwh"), 9).units : 0;
  EXPECT_EQ(site.value().get(token, "/api/readings").rows(), (Records{{{"node", "02CAMIA_T1L1"},
                                                                       {"mwh", format_decimal(read_in_all, 9)},
                                                                       {"intervals", "288"},
                                                                       {"estimated", ""}}}));
  browser.follow("Contracts");
  expect_page({"AGILA", "Agila Power"}, {"DALOY"});
  browser.follow("Your details");
  expect_page({"You owe", "Nodes, until 2026-06-25", "02CAMIA_T1L1", "Bank account 77"}, {"Suspend it"});
  browser.follow("Sign out");
  go("/statements");
  expect_page({"Sign in"});
}

TEST_F(Pages, ADisputeGoesFromItsNoticeToAnAdjustmentWithInterest) {
  bill_one_day();
  write("rate.csv", "parameter,value,from\ninterest_rate,6,2026-01-01\n");
  ok("import rate.csv --at 2026-07-14");
  write("test report.pdf", "%PDF the meter runs fast");
  write("camia.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-0.5\n");
  const std::string member = make_token(*this, "member", "CAMIA");
  const std::string staff = make_token(*this, "operator");
  serve("--at 2026-08-03");
  as(member);
  browser.follow("Statements");
  browser.follow(csv("statement lines 2026-06-F --account CAMIA").at(0).at("statement"));
  browser.follow("File a notice of error");
  browser.type("reason", "<b>Too high</b>");
  browser.type("file", path("test report.pdf"));
  browser.follow("Review");
  expect_page({"would be noticed, with 1 file"});
  EXPECT_THAT(csv("dispute list"), ::testing::IsEmpty());
  confirm();
  const std::string id = csv("dispute list").at(0).at("dispute");

  as(staff);
  browser.follow("Decide " + id);
  expect_page({"<b>Too high</b>", "test report.pdf", to_hex(sha256({read("test report.pdf")}))});
  EXPECT_EQ(download(staff, "test report.pdf").body, read("test report.pdf"));
  browser.choose("decision", "reject");
  browser.type("reason", "The meter is right");
  confirm();

  as(member);
  browser.follow("Disputes");
  expect_page({"<b>Too high</b>", "rejected"});
  browser.follow(id);
  expect_page({"<b>Too high</b>", "The meter is right", "The last day for disputing the decision is 2027-02-03"},
              {"Record the resolution"});
  EXPECT_TRUE(download(member, "Letter: rejected").body.starts_with("%PDF"));
  browser.follow("Dispute the decision");
  browser.type("reason", "The test was flawed");
  confirm();

  as(staff);
  go("/dispute/show?dispute=" + id);
  browser.follow("Record the resolution");
  browser.type("reason", "A new test agrees with the member");
  browser.follow("Review");
  expect_page({"bears interest"});
  confirm();
  go("/uploads");
  browser.type("file", path("camia.csv"));
  browser.follow("Review");
  expect_page({"say why with “Reason”", "These are kept unless you choose others: camia.csv"});
  browser.type("reason", "Meter test");
  confirm();
  go("/dispute/show?dispute=" + id);
  browser.follow("Issue the adjustment");
  expect_page({"It bears interest.", "The change for each member"});
  confirm();

  as(member);
  go("/dispute/show?dispute=" + id);
  expect_page({"it is closed", "2026-06-A1 was issued, with interest"}, {"Withdraw the dispute"});
  browser.follow("Adjustment 2026-06-A1");
  browser.follow(csv("statement lines 2026-06-A1 --account CAMIA").at(0).at("statement"));
  expect_page({"Interest"});
  browser.follow("Which intervals changed");
  expect_page({"2026-06-25 00:05", "-0.5"}, {"2026-06-25 00:10"});
  ok("dispute attachment " + id + " --out back.pdf --sha256 " + to_hex(sha256({read("test report.pdf")})));
  EXPECT_EQ(read("back.pdf"), read("test report.pdf"));
  ok("replay");
}

TEST_F(Pages, ASellerPutsAWrongUploadRightByRestoringTheFirst) {
  import_one_day();
  write("bad.csv", hourly_declaration("01AGILA_G01", "GABI", "<b>"));
  write("a.csv", hourly_declaration("01AGILA_G01", "GABI", "1.2"));
  write("b.csv", hourly_declaration("01AGILA_G01", "GABI", "2.4"));
  ok("keygen --out site.key");
  const std::string seller = make_token(*this, "member", "AGILA");
  serve("--at 2026-06-26 --receipt-key site.key");
  as(seller);
  upload({"bad.csv"});
  expect_page({"bad.csv, line 3, column BCQ: '<b>' is not a number", "Seller MTN, Buyer Billing ID"}, {"holidays"});
  for (const char* file : {"a.csv", "b.csv"}) {
    upload({file});
    confirm();
    expect_page({"Received, and recorded", csv("log head").at(0).at("root")});
  }
  const auto in_force = [&] { return csv("declaration totals 2026-06 --seller AGILA --buyer GABI").at(0).at("mwh"); };
  EXPECT_EQ(in_force(), "57.600000000");
  const WebAnswer again = site.value().post(seller, "/api/uploads?name=a.csv", read("a.csv"));
  EXPECT_EQ(again.rows().at(0).at("unchanged"), "0");
  EXPECT_THAT(again.body, HasSubstr("later figures stand in place of 288 rows"));

  upload({"a.csv"});
  expect_page({"has been corrected since; going on restores it"}, {"already in force"});
  confirm();
  EXPECT_EQ(in_force(), "28.800000000");
  upload({"a.csv"});
  expect_page({"nothing to record", "already in force"});

  browser.follow("Past uploads");
  EXPECT_EQ(count("tbody tr"), "3");
  browser.follow(csv("log list --type declaration").at(1).at("batch"));
  expect_page({"b.csv", "later figures have come for 1 of them"}, {"Withdraw it"});
  save_receipt();
  EXPECT_EQ(csv("upload check receipt.json --public-key site.key.pub --file b.csv").at(0).at("events"), "1");
}

TEST_F(Pages, ABuyerRepliesOnlyToTheFiguresThatItWasShown) {
  import_one_day();
  write("a.csv", hourly_declaration("01AGILA_G01", "GABI", "7.7"));
  write("b.csv", hourly_declaration("01AGILA_G01", "GABI", "77"));
  write("c.csv", hourly_declaration("05DALOY_G01", "GABI", "1"));
  write("days.csv", "parameter,value,from\ndeclaration_reply_days,2,2026-01-01\n");
  ok("import a.csv c.csv days.csv --at 2026-06-26");
  ok("keygen --out site.key");
  const std::string buyer = make_token(*this, "member", "GABI");
  // The last day for a reply lies in the next period, and so does the day before it.
  serve("--at 2026-06-27 --receipt-key site.key");
  as(buyer);
  browser.follow("Confirm a declaration AGILA GABI 2026-06-25");
  expect_page({"184.800", "7.700"});
  const std::string first = csv("declaration list 2026-06").at(0).at("declaration");
  ok("import b.csv --at 2026-06-26");
  const std::int64_t before = head();
  confirm();
  expect_page({"has changed since you looked", "1,848.000"});
  EXPECT_THAT(site.value().post(buyer, "/api/declarations/reply?reply=confirm&declaration=" + first).body,
              HasSubstr("now declares 1,848 MWh"));
  EXPECT_EQ(head(), before);

  browser.follow("Declarations");
  expect_page({"replaced", "Confirm all 2 that await a reply"});
  EXPECT_EQ(count("[form=picked]"), "2");
  browser.evaluate("document.querySelectorAll('[form=picked]').forEach(each => each.checked = true)");
  browser.follow("Nullify those ticked");
  expect_page({"These declarations would be nullified", "1,848.000", "24.000"});
  confirm();
  save_receipt();
  const Records receipt = csv("upload check receipt.json --public-key site.key.pub");
  ASSERT_EQ(receipt.size(), 2U);
  EXPECT_EQ(receipt[1].at("seller") + " " + receipt[1].at("mwh") + " " + receipt[1].at("state"),
            "AGILA 1848.000000000 nullified");
  std::string forged = read("receipt.json");
  write("forged.json", forged.replace(forged.find("1848."), 1, "2"));
  fails("upload check forged.json --public-key site.key.pub", 3);
  go("/declaration?declaration=" + first);
  expect_page({"Nullified", "does not count", "Declared 184.8 MWh (this one)", "Nullified 1,848 MWh"}, {"Confirm it"});
}

TEST_F(Pages, AMembersPagesSayWhereItReallyStands) {
  import_one_day();
  write("more.csv", "account,name,category,member\nGABI,Gabi Power,customer,AGILA\n");
  write("rate.csv", "parameter,value,from\ninterest_rate,6,2026-01-01\n");
  ok("import more.csv rate.csv --at 2026-06-26");
  ok("issue preliminary 2026-06 --at 2026-07-02");
  const Record call = csv("notices --issue --member CAMIA --kind margin-call --at 2026-07-03").at(0);
  const std::string camia = make_token(*this, "member", "CAMIA");
  const std::string agila = make_token(*this, "member", "AGILA");
  serve("--at 2026-07-04");
  as(camia);
  expect_page({"You must provide", group_thousands(call.at("amount"))}, {"Nothing is payable"});
  write("cash.csv", "security,member,form,amount,from\nS-1,CAMIA,cash," + call.at("amount") + ",2026-07-04\n");
  ok("import cash.csv --at 2026-07-04");
  browser.follow("Notices");
  browser.follow(call.at("notice"));
  expect_page({"Met", "nothing more is", "Camia Power", "The figures behind it"}, {"Extend its deadline"});

  ok("issue final 2026-06 --at 2026-07-13");
  ok("withdraw --run 2026-06-F --reason \"Wrong prices\" --at 2026-07-14");
  ok("issue final 2026-06 --at 2026-07-15");
  serve("--at 2026-08-05");
  go("/home");
  const Record owed = site.value().get(camia, "/api/home").rows().at(0);
  // Ten days, both ends included, at 6% and the margin of 3%, over 360 days: a four-hundredth.
  const std::int64_t principal = centavos(owed.at("amount"));
  expect_page({"You owe", group_thousands(format_decimal(principal + (principal + 200) / 400, 2)),
               "2026-06-F was withdrawn on 2026-07-14"});
  browser.follow("Statements");
  EXPECT_EQ(browser.evaluate("[...document.querySelectorAll('[data-label=State]')].map(each => each.innerText)"),
            "overdue,withdrawn,replaced");
  go("/statement?run=2026-06-F&account=CAMIA");
  expect_page({"Withdrawn", "Wrong prices"}, {"File a notice of error"});
  WebAnswer pdf = download(camia, "PDF");
  EXPECT_THAT(pdf.headers["Content-Disposition"], HasSubstr("WITHDRAWN-"));
  write("withdrawn.pdf", pdf.body);
  const std::string tuos = std::exchange(program, "pdftotext");
  EXPECT_THAT(ok("withdrawn.pdf -"),
              ::testing::AllOf(HasSubstr("This statement was withdrawn"), Not(HasSubstr("You pay"))));
  program = tuos;

  as(agila);
  const auto total_of_account = [&](const std::string& account) {
    return centavos(csv("statement lines 2026-06-F2 --account " + account).back().at("amount"));
  };
  ASSERT_LT(total_of_account("GABI"), 0);
  go("/statement?run=2026-06-F2&account=GABI");
  expect_page(
      {"You are paid", group_thousands(format_decimal(total_of_account("AGILA") + total_of_account("GABI"), 2))},
      {"You pay"});
}

TEST_F(Pages, AProviderUploadsSeveralFilesAndSeesOnlyItsMeters) {
  import_one_day();
  write("one.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-1.5\n");
  write("two.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:10,-2.5\n");
  const std::string provider = make_token(*this, "metering", "CAMIA");
  serve("--at 2026-06-26");
  as(provider);
  expect_page({"meter-uploads", "up to 16 MiB"}, {"declarations"});
  EXPECT_THAT(download(provider, "readings.csv").body, ::testing::StartsWith("node,interval_end,mwh"));
  upload({"one.csv", "two.csv"});
  confirm();
  expect_page({"one.csv", to_hex(sha256({read("two.csv")}))});
  go("/readings?node=02CAMIA_T1L1&day=2026-06-25");
  expect_page({"-1.500", "-2.500"});
  serve("--at 2026-07-20");
  write("late.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-9\n");
  upload({"late.csv"});
  expect_page({"ask the market operator"}, {"Reason", "command line"});
}

TEST_F(Pages, ABanksStatementIsUploadedMatchedAndItsMonthClosed) {
  bill_one_day();
  write("bank.csv", "bank_account,holder,bank,name\n00112233,OPERATOR,EXBKPHMM,Market\n");
  write("july.csv",
        "statement_of,booked,amount,balance,text\n00112233,2026-07-24 "
        "10:00,5000,5000,<b>Camia</b>\n00112233,2026-07-31,,5000,\n");
  const std::string token = make_token(*this, "operator");
  serve("--at 2026-08-03");
  as(token);
  upload({"bank.csv", "july.csv"});
  expect_page({"1 waits in suspense"});
  confirm();
  browser.follow("Bank");
  browser.follow("In suspense");
  expect_page({"<b>Camia</b>", "it seems to name CAMIA"});
  browser.follow(fmt::format("Match an entry {} CAMIA", csv("bank entries").at(0).at("entry")));
  confirm();
  expect_page({"PHP 5,000.00 as the receipt"});
  browser.follow("Reconciliation");
  expect_page({"Every centavo"});
  browser.follow("To do");
  browser.follow("Close a month 2026-07");
  confirm();
  expect_page({"closed to 2026-07-31"}, {"failed"});
  as(make_token(*this, "member", "CAMIA"));
  browser.follow("Statement of account");
  expect_page({"You are to pay", "overdue since 2026-07-27 15:00"});
}

TEST_F(Pages, TheAuditorReviewsReplaysAndComparesButTakesNoStep) {
  bill_one_day();
  correct_camia("-50", "2026-07-20");
  const std::string auditor = make_token(*this, "auditor");
  serve("--at 2026-07-27");
  as(auditor);
  browser.choose("type", "run");
  browser.follow("Show");
  EXPECT_EQ(count("tbody tr"), "2");
  EXPECT_THAT(browser.evaluate("document.querySelector('tbody tr').innerText"), HasSubstr("2026-06-F"));
  browser.follow("Verify every hash");
  expect_page({csv("log head").at(0).at("root")});
  browser.follow("Periods");
  browser.follow("2026-06");
  expect_page({"Collecting", "2026-06-F issued 2026-07-13", "would change"});
  EXPECT_EQ(count("a.step"), "0");
  browser.follow("Review");
  expect_page({"finding"});
  browser.follow("Period 2026-06");
  browser.follow("Changes since 2026-06-F");
  expect_page({"camia.csv", "Meter test"});
  browser.follow("Statements");
  browser.follow("Replay it");
  expect_page({"identical"});
}

TEST_F(Pages, AMonthIsBilledApprovedByASecondPersonAndPaidOut) {
  import_one_day();
  const std::string ana = csv("token create ana --role operator").at(0).at("token");
  const std::string ben = csv("token create ben --role operator").at(0).at("token");
  const std::string camia = make_token(*this, "member", "CAMIA");
  write("two.csv", "parameter,value,from\napprovers,2,2026-01-01\n");
  ok("import two.csv --at 2026-06-26");
  const auto take_with_approval = [&](const std::string& link) {
    go("/home");
    browser.follow(link);
    expect_page({"It needs a second person", "The change for each member"});
    confirm();
    const std::string proposal = std::to_string(head());
    browser.follow("Proposal " + proposal);
    expect_page({"Waiting", "Take it back"}, {"Approve it"});
    as(ben);
    browser.follow("Approve a proposal " + proposal);
    expect_page({"The change for each member"});
    confirm();
    as(ana);
    browser.follow("Carry out a proposal " + proposal);
    confirm();
  };
  serve("--at 2026-07-02");
  as(ana);
  browser.follow("Issue the preliminary 2026-06");
  expect_page({"This would issue 2026-06-P1"});
  confirm();
  serve("--at 2026-07-13");
  take_with_approval("Issue the final 2026-06");
  browser.follow("The statements of 2026-06-F");
  expect_page({"Habagat Power", "to pay"});

  std::string payments = "payment,member,amount,received\n";
  for (const Record& row : csv("ledger ageing --at 2026-07-14"))
    payments += fmt::format("B-{0},{0},{1},2026-07-27 10:00\n", row.at("member"), row.at("unpaid"));
  write("bank.csv", payments);
  write("slip.csv", "payment,member,amount,received\nB-9,CAMIA,5,2026-07-27 10:00\n");
  serve("--at 2026-07-28");
  for (const char* file : {"bank.csv", "slip.csv"}) {
    upload({file});
    confirm();
  }
  browser.follow("Past uploads");
  browser.follow(csv("log list --type payment").back().at("batch"));
  browser.follow("Withdraw it");
  browser.type("reason", "Not our receipt");
  confirm();
  expect_page({"Withdrew 1 event"});
  take_with_approval("Pay out 2026-06-F");
  expect_page({"Nothing more is owed"});
  browser.follow("The payment list for the bank");
  expect_page({"To be sent to the bank", "Agila Power", "Total of"}, {"copy"});
  browser.follow("Record that the bank has it");
  confirm();
  go("/period?period=2026-06");
  expect_page({"Settled", "with the bank"});
  EXPECT_THAT(csv("ledger balances --at 2026-07-29"), ::testing::IsEmpty());

  as(camia);
  expect_page({"Nothing is payable"});
  browser.follow("Payments");
  expect_page({"B-CAMIA", "paid in"}, {"B-9", "B-GABI"});
  go("/statement?run=2026-06-F&account=CAMIA");
  expect_page({"Settled", "nothing more is owed on it"});
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
