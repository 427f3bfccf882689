#include "tests/server/browser.hpp"

namespace tuos::testing {
namespace {

class Pages : public ::testing::Test, public Office {
 protected:
  void sign_in(const Served& site, const std::string& token) const {
    browser.open(site.origin);
    browser.type("token", token);
    browser.follow("Sign in");
  }

  /// Also checks that the page was styled, and loaded nothing but that style.
  void expect_page(std::initializer_list<std::string> parts) const {
    const std::string text = browser.text();
    for (const std::string& part : parts) EXPECT_THAT(text, HasSubstr(part));
    EXPECT_EQ(browser.evaluate(
                  "performance.getEntriesByType('resource').map(each => each.name.replace(location.origin, ''))"),
              "/style.css");
    EXPECT_EQ(browser.evaluate("getComputedStyle(document.querySelector('nav')).display"), "flex");
    EXPECT_EQ(browser.evaluate("document.querySelectorAll('script, img, b').length"), "0");
  }

  std::string count(const std::string& selector) const {
    return browser.evaluate("document.querySelectorAll('" + selector + "').length");
  }

  Browser browser{*this};
};

TEST_F(Pages, AMemberDrillsFromALineToItsEventAndFilesANoticeOfError) {
  const std::string name = "Niño <b>Light</b> & <img src=x>";
  import_one_day();
  write("name.csv", "account,name,category\nCAMIA," + name + ",customer\n");
  ok("import name.csv --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  const std::string token = make_token(*this, "member", "CAMIA");
  const Served site(*this, "--at 2026-07-20");
  sign_in(site, "wrong");
  expect_page({"not known"});
  sign_in(site, token);
  expect_page({"You owe", "next due by 2026-07-27 15:00", "exposure"});
  browser.follow("Statements");
  expect_page({name});
  const Record line = csv("statement lines 2026-06-F --account CAMIA").at(0);
  browser.follow(line.at("statement"));
  expect_page({"You pay", "by 2026-07-27 15:00", group_thousands(line.at("amount"))});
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
  browser.follow("Exposure");
  EXPECT_EQ(count("svg"), "0");

  browser.follow("Statements");
  browser.follow(line.at("statement"));
  browser.follow("File a notice of error");
  browser.type("reason", "<b>Too high</b>");
  browser.follow("File a notice of error");
  expect_page({"is noticed"});
  browser.follow("Disputes");
  expect_page({"<b>Too high</b>"});
  browser.follow("Sign out");
  browser.open(site.origin + "/statements");
  expect_page({"Sign in"});
}

TEST_F(Pages, ASellerUploadsADeclarationAndItsBuyerReplies) {
  import_one_day();
  write("bad.csv", hourly_declaration("01AGILA_G01", "GABI", "<b>"));
  write("june.csv", hourly_declaration("01AGILA_G01", "GABI", "1.2"));
  const std::string seller = make_token(*this, "member", "AGILA");
  const std::string buyer = make_token(*this, "member", "GABI");
  const Served site(*this, "--at 2026-06-26");
  sign_in(site, seller);
  browser.follow("Upload");
  for (const char* file : {"bad.csv", "june.csv"}) {
    browser.type("file", path(file));
    browser.evaluate("document.querySelector('main button').textContent = 'Send'");
    browser.follow("Send");
    expect_page({file == std::string("bad.csv") ? "bad.csv, line 3, column BCQ: '<b>' is not a number"
                                                : csv("log head").at(0).at("root")});
  }
  browser.follow("Declarations");
  EXPECT_THAT(browser.text(), Not(HasSubstr("nullify")));
  browser.follow("Sign out");
  sign_in(site, buyer);
  for (const auto& [link, button, state] : {std::tuple("confirm", "Confirm a declaration", "confirmed"),
                                            {"nullify", "Nullify a declaration", "nullified"}}) {
    browser.follow("Declarations");
    browser.follow(link);
    browser.follow(button);
    expect_page({state});
    EXPECT_EQ(csv("declaration list 2026-06").at(0).at("state"), state);
  }
}

TEST_F(Pages, TheOperatorSeesGapsAndExposuresAndTheAuditorTheLogAndDiffs) {
  bill_one_day();
  correct_camia("-50", "2026-07-20");
  write("n.csv", "node,account,kind,from,to\n09UNREAD,GABI,customer,2026-06-27,2026-06-27\n");
  write("r.csv", "node,interval_end,mwh\n09UNREAD,2026-06-27 00:05,-1\n");
  ok("import n.csv r.csv --at 2026-07-20");
  const std::string staff = make_token(*this, "operator");
  const std::string auditor = make_token(*this, "auditor");
  const Served site(*this, "--at 2026-07-27");
  sign_in(site, staff);
  browser.follow("Status");
  expect_page({"2026-07", "09UNREAD"});
  browser.follow("Runs");
  browser.follow("2026-06-F");
  expect_page({"Habagat Power", "Agila Power"});
  browser.follow("Security");
  browser.follow("CAMIA");
  expect_page({"actual exposure"});
  browser.follow("Sign out");

  sign_in(site, auditor);
  browser.choose("type", "run");
  browser.follow("Show");
  EXPECT_EQ(count("tbody tr"), "2");
  EXPECT_THAT(browser.evaluate("document.querySelector('tbody tr').innerText"), HasSubstr("2026-06-F"));
  browser.follow("Verify every hash");
  expect_page({csv("log head").at(0).at("root")});
  browser.follow("Diff");
  browser.choose("from", "2026-06-F");
  browser.follow("Show");
  expect_page({"camia.csv", "Meter test"});
}

TEST_F(Pages, AMonthIsBilledApprovedByASecondPersonAndPaidOut) {
  import_one_day();
  const std::string ana = csv("token create ana --role operator").at(0).at("token");
  const std::string ben = csv("token create ben --role operator").at(0).at("token");
  const std::string camia = make_token(*this, "member", "CAMIA");
  write("two.csv", "parameter,value,from\napprovers,2,2026-01-01\n");
  ok("import two.csv --at 2026-06-26");
  std::optional<Served> site(std::in_place, *this, "--at 2026-07-02");
  const auto as = [&](const std::string& token) {
    browser.follow("Sign out");
    sign_in(*site, token);
  };
  const auto on = [&](const std::string& day) {
    site.emplace(*this, "--at " + day);
    browser.open(site->origin);
  };
  const auto take = [&](const std::string& link, const std::string& button) {
    browser.follow("Home");
    browser.follow(link);
    browser.follow(button);
    if (count("[name=yes]") == "0") return;
    browser.evaluate("document.querySelector('[name=yes]').checked = true");
    browser.follow(button);
  };
  const auto take_with_approval = [&](const std::string& link, const std::string& button) {
    take(link, button);
    expect_page({"Another person must approve"});
    as(ben);
    const std::int64_t proposal = head();
    browser.follow(fmt::format("Proposals {}", proposal));
    expect_page({"The change for each member"});
    browser.follow(fmt::format("Approve a proposal {}", proposal));
    browser.follow("Approve a proposal");
    as(ana);
    take(fmt::format("Carry out a proposal {}", proposal), "Carry out a proposal");
  };
  sign_in(*site, ana);
  browser.follow("Issue the preliminary 2026-06");
  browser.follow("See the figures first");
  expect_page({"2026-06-P1"});
  take("Issue the preliminary 2026-06", "Issue the preliminary");
  on("2026-07-13");
  take_with_approval("Issue the final 2026-06", "Issue the final");
  expect_page({"2026-06-F"});

  std::string payments = "payment,member,amount,received\n";
  for (const Record& row : csv("ledger ageing --at 2026-07-14"))
    payments += fmt::format("B-{0},{0},{1},2026-07-27 10:00\n", row.at("member"), row.at("unpaid"));
  write("bank.csv", payments);
  ok("dispute open D-1 --period 2026-06 --account GABI --reason High --at 2026-07-20");
  on("2026-07-28");
  browser.follow("Upload a file");
  browser.type("file", path("bank.csv"));
  browser.evaluate("document.querySelector('main button').textContent = 'Send'");
  browser.follow("Send");
  take_with_approval("Pay out 2026-06-F", "Pay out");
  expect_page({"Nothing more is owed"});
  browser.follow("The payment list for the bank");
  expect_page({"2026-06-F-", "AGILA"});
  browser.follow("Home");
  browser.follow("Decide D-1");
  browser.choose("decision", "reject");
  browser.type("reason", "The meter is right");
  browser.follow("Decide");
  expect_page({"rejected"});
  EXPECT_THAT(csv("ledger balances --at 2026-07-29"), ::testing::IsEmpty());

  as(camia);
  expect_page({"Nothing is payable"});
  browser.follow("Statements");
  browser.follow(csv("statement lines 2026-06-F --account CAMIA").at(0).at("statement"));
  expect_page({"Settled", "you owe nothing on it"});
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
