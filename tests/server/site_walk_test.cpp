// Every page, at the width of a desk and of a phone.

#include <deque>

#include "tests/server/visitor.hpp"
#include "tools/app/operations/routes.hpp"

namespace tuos::testing {
namespace {

class SiteWalk : public OnPages {
 protected:
  /// Follows links from the home page to one page of each route. Returns the routes that it came to.
  std::set<std::string> walk(const std::string& token, int axe_width) const {
    as(token);
    std::set<std::string> seen;
    for (std::deque<std::string> ahead{"/"}; !ahead.empty(); ahead.pop_front()) {
      const Route* route = route_at(ahead.front().substr(0, ahead.front().find('?')));
      if (route != nullptr && route->operation.gives == Gives::file && ahead.front().find('?') != std::string::npos) {
        EXPECT_EQ(site.value().get(token, ahead.front()).status, 200) << ahead.front();
      } else {
        look_at(ahead.front(), axe_width);
      }
      const Json links =
          Json::parse(browser.evaluate("JSON.stringify([...document.links].map(each => each.getAttribute('href')))"));
      for (const Json& each : links.items()) {
        const std::string& address = each.text();
        if (!address.starts_with('/') || address.find("format=") != std::string::npos || address == "/routes") continue;
        if (seen.insert(address.substr(0, address.find('?'))).second) ahead.push_back(address);
      }
      // The list of all pages comes last, since its links are to bare forms.
      if (ahead.size() == 1 && seen.insert("/routes").second) ahead.emplace_back("/routes");
    }
    return seen;
  }

  void look_at(const std::string& address, int axe_width) const {
    go(address);
    EXPECT_THAT(browser.text(),
                Not(::testing::ContainsRegex("Not available|server failed|tuos [a-z]|--[a-z]|command line")))
        << address;
    for (const int width : {1280, 375}) {
      browser.set_width(width);
      EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), "true")
          << address << " at " << width;
      if (width == axe_width) {
        EXPECT_EQ(browser.barriers(), "") << address;
      }
    }
    EXPECT_EQ(browser.evaluate(
                  "[...document.querySelectorAll('.scroll')].every(each => each.scrollWidth <= each.clientWidth)"),
              "true")
        << "a table is off a phone's screen on " << address;
  }

  void prepare() const {
    bill_one_day();
    write("more/declared.csv", hourly_declaration("01AGILA_G01", "CAMIA", "1.2"));
    write("more/paid.csv", "payment,member,amount,received\nB-1,HABAGAT,100000,2026-07-14\n");
    write("more/rate.csv", "parameter,value,from\ninterest_rate,6,2026-01-01\n");
    ok("import more --reason Late --at 2026-07-14");
    ok("dispute open D-1 --period 2026-06 --account CAMIA --reason High --at 2026-07-15");
    ok("dispute decide D-1 --uphold --reason Right --at 2026-07-16");
    ok("issue adjustment 2026-06 --dispute D-1 --at 2026-07-17");
    ok("payout 2026-06-F --at 2026-07-28");
    ok("notices --issue --at 2026-07-28");
    write("bank/accounts.csv",
          "bank_account,holder,bank,name\n00112233,OPERATOR,EXBKPHMM,Market\n44556677,CAMIA,EXBKPHMM,Camia\n");
    write("bank/july.csv",
          "statement_of,booked,amount,balance,text\n00112233,2026-07-14,100000,100000,B-1\n00112233,2026-07-15,70,"
          "100070,Camia\n");
    ok("import bank --at 2026-07-28");
    ok("close 2026-06 --at 2026-07-28");
  }

  static void expect_every_route(const std::set<std::string>& seen, Role role) {
    for (const Route& route : routes()) EXPECT_EQ(seen.contains(route.path), route.allows(role)) << route.path;
  }
};

TEST_F(SiteWalk, EveryPageOfTheOperatorIsReachedFitsAndHasNoBarrier) {
  prepare();
  const std::string token = make_token(*this, "operator");
  serve("--at 2026-07-29");
  const std::int64_t before = head();
  expect_every_route(walk(token, 1280), Role::market_operator);
  EXPECT_EQ(head(), before);
}

TEST_F(SiteWalk, SoIsEveryPageOfAMemberOnAPhone) {
  prepare();
  const std::string token = make_token(*this, "member", "CAMIA");
  serve("--at 2026-07-29");
  expect_every_route(walk(token, 375), Role::member);
}

TEST_F(SiteWalk, ListsOfSixHundredMembersAreSearchedSortedAndDownloadedWhole) {
  ok("generate --out office --size national --history 1");
  for (const char* step :
       {"import office/accounts.csv office/parameters.csv office/2026-06-charges.csv --at 2026-06-26",
        "issue final 2026-06 --at 2026-07-13", "import office/2026-06-payments.csv --at 2026-08-03"})
    ok(step);
  const std::string token = make_token(*this, "operator");
  serve("--at 2026-08-03");
  as(token);
  browser.follow("Pay out 2026-06-F");
  // The same confirmation three times at once, as from an impatient hand.
  const std::string answers =
      browser.evaluate("new URLSearchParams(new FormData(document.querySelector('form.confirm')))");
  std::array<WebAnswer, 3> sent;
  {
    std::vector<std::jthread> clicks;
    for (WebAnswer& each : sent) clicks.emplace_back([&] { each = site.value().post(token, "/payout", answers); });
  }
  EXPECT_THAT(sent[0].body, HasSubstr("Paid out"));
  EXPECT_TRUE(sent[1].body == sent[0].body && sent[2].body == sent[0].body);
  confirm();
  expect_page({"Paid out"}, {"nothing was recorded"});
  browser.follow("The payment list for the bank");
  browser.follow("More rows");
  const Record payout = csv("payout list 2026-06-F").at(0);
  expect_page({"this page has 201 to " + payout.at("members"), "Total of " + payout.at("members"),
               group_thousands(payout.at("amount"))});
  WebAnswer list = download(token, "Download all as CSV");
  EXPECT_EQ(list.body, ok("payout list 2026-06-F --format csv --payout " + payout.at("payout")));
  EXPECT_THAT(list.headers["Content-Disposition"], HasSubstr("payout-list-2026-06-F-" + payout.at("payout") + ".csv"));
  browser.follow("Log");
  browser.follow("More rows");
  EXPECT_EQ(std::ssize(parse_csv(download(token, "Download all as CSV").body)), head());

  const Records accounts = parse_csv(read("office/accounts.csv"));
  browser.follow("Statements");
  expect_page({"600 rows"});
  browser.follow("Total");
  std::int64_t largest = 0;
  for (const Record& row : csv("statement lines 2026-06-F"))
    largest = std::max(largest, row.at("charge") == "total" ? centavos(row.at("amount")) : 0);
  EXPECT_EQ(browser.evaluate("document.querySelector('[data-label=Total]').innerText"),
            group_thousands(format_decimal(largest, 2)));
  browser.follow("Security");
  browser.type("_find", accounts.back().at("name"));
  browser.follow("Apply");
  expect_page({"1 of 600 rows", accounts.back().at("account")});
  go("/register/accounts");
  browser.choose("_only_category", "customer");
  browser.follow("Apply");
  expect_page({fmt::format("{} of 600 rows", std::ranges::count_if(accounts, [](const Record& each) {
                             return each.at("category") == "customer";
                           }))});
  look_at("/members", 375);
  for (const char* address : {"/home", "/statements", "/ledger", "/prudential", "/period?period=2026-06"})
    look_at(address, 0);
}

}  // namespace
}  // namespace tuos::testing
