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
    for (const std::string& part : parts) EXPECT_TRUE(has(text, part));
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
  expect_page({name});
  const Record line = csv("statement lines 2026-06-F --account CAMIA").at(0);
  browser.follow(line.at("statement"));
  expect_page({"You pay", "by 2026-07-27 15:00", group_thousands(line.at("amount"))});
  browser.follow("energy");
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
  EXPECT_EQ(count("svg"), "1");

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
  EXPECT_FALSE(has(browser.text(), "nullify"));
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
  expect_page({"2026-07", "09UNREAD"});
  browser.follow("Runs");
  browser.follow("2026-06-F");
  expect_page({"Habagat Power", "Agila Power"});
  browser.follow("Security");
  browser.follow("CAMIA");
  expect_page({"actual exposure"});
  browser.follow("Sign out");

  sign_in(site, auditor);
  browser.type("type", "run");
  browser.follow("Show");
  EXPECT_EQ(count("tbody tr"), "2");
  browser.follow("Verify every hash");
  expect_page({csv("log head").at(0).at("root")});
  browser.follow("Diff");
  browser.type("from", "2026-06-F");
  browser.follow("Show");
  expect_page({"camia.csv", "Meter test"});
}

}  // namespace
}  // namespace tuos::testing
