// Commands, routes and forms all come from one table, so they agree.

#include <set>

#include "tests/support/served.hpp"
#include "tools/app/operations/routes.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/common_options.hpp"

namespace tuos::testing {
namespace {

using ::testing::UnorderedElementsAre;

class Operations : public ::testing::Test, public Office {};

TEST_F(Operations, TheTableIsWhole) {
  for (const std::string_view advised : all_names<Op>) {
    const Operation* found = operations().find(advised);
    EXPECT_TRUE(found != nullptr && found->name == advised && found->perform != nullptr) << advised;
  }
  std::set<std::string> names;
  for (const Route& route : routes()) EXPECT_TRUE(names.insert(route.path).second) << route.path;
  for (const Operation& each : commands().all()) {
    EXPECT_TRUE(names.emplace(each.name).second) << each.name;
    EXPECT_TRUE(!each.variant || find_field(each.fields, each.variant->flag) != nullptr) << each.name;
    for (const Field& field : each.fields) {
      for (const std::string_view other : {field.needed, field.excluded})
        EXPECT_TRUE(other.empty() || find_field(each.fields, other) || find_field(common_options(), other)) << other;
    }
  }
}

TEST_F(Operations, EveryCommandThatNeedsNoLocalPathHasARoute) {
  std::set<std::string> routed;
  for (const Record& row : csv("routes")) routed.insert(row.at("command"));
  std::vector<std::string> others;
  for (const Operation& each : commands().all()) {
    if (each.perform != nullptr && !routed.contains(std::string(each.name))) others.emplace_back(each.name);
  }
  EXPECT_THAT(others, UnorderedElementsAre("upload check", "statement export", "statement check", "reconcile",
                                           "log export", "log restore", "keygen", "checkpoint", "proof check",
                                           "pack create", "pack year", "bank show", "pack check", "mail send",
                                           "publish", "demo", "generate", "serve", "with-db", "manual", "completion"));
}

TEST_F(Operations, EveryRoutesExampleIsRightUsage) {
  write("occupied/file", "");
  for (const Route& route : routes()) {
    const Operation& each = route.operation;
    if (!each.has_command() || route.is_variant || each.example.starts_with('>') || each.access > Access::write)
      continue;
    const std::string command = fmt::format("{} {} --db occupied", each.name, each.example);
    EXPECT_EQ(run(command).status, each.name == "routes" ? 0 : 4) << command;
  }
}

TEST_F(Operations, TheHelpBeginsWithTheMonthAndLeavesOutFormerNames) {
  const std::string help = ok("--help");
  const std::string month = help.substr(0, help.find("Loading and correcting data"));
  EXPECT_EQ(std::ranges::count(month, '\n'), 3 + 12 + 1);
  EXPECT_THAT(month, HasSubstr("\n  issue final "));
  const std::string all = help + ok("member --help") + ok("payment --help") + ok("completion");
  bill_one_day();
  for (const char* former : {"dispatch", "clearing", "receipt", "payment list", "member revoke", "member received"})
    EXPECT_THAT(all, Not(::testing::ContainsRegex(fmt::format("(\n  |tuos ){}[ ']", former))));
  EXPECT_EQ(ok("dispatch 2026-06"), ok("meters compare 2026-06"));
  write("payments.csv", "payment,member,amount,received\nB-1,HABAGAT,1000,2026-07-14\n");
  ok("import payments.csv --at 2026-07-14");
  ok("payout 2026-06-F --at 2026-07-15");
  EXPECT_EQ(ok("payment list 2026-06-F"), ok("payout list 2026-06-F"));
  EXPECT_THAT(ok("clearing --help"), HasSubstr("schedules day-ahead"));
  EXPECT_THAT(ok("help member revoke"), HasSubstr("tuos member reinstate"));
}

TEST_F(Operations, TheCommandLineIsReadOneWay) {
  bill_one_day();
  const std::string expected = ok("ledger trial --on 2026-07-20 --format csv");
  EXPECT_EQ(ok("--format=csv ledger --threads 1 trial --on=2026-07-20"), expected);
  EXPECT_THAT(fails("ledger trial --form csv", 2), HasSubstr("try --format"));
  EXPECT_THAT(fails("ledger trial --on", 2), HasSubstr("--on"));
  EXPECT_THAT(fails("ledger trial --on 2026-07-20 --on 2026-07-21", 2), HasSubstr("--on"));
  EXPECT_THAT(fails("payout list 2026-06-F --dry-run", 2), HasSubstr("'--dry-run' was not expected"));
  EXPECT_THAT(fails("payout list 2026-06-F 2026-06-A1", 2), HasSubstr("'2026-06-A1' was not expected"));
  EXPECT_THAT(fails("ledger history", 2), HasSubstr("MEMBER is needed"));
  EXPECT_THAT(fails("ledger", 2), HasSubstr("name one of the commands above"));
  EXPECT_THAT(fails("notices --member received"), HasSubstr("unknown member received"));
}

TEST_F(Operations, TheApiAsksAndActsAsTheCommandLineDoes) {
  bill_one_day();
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-07-14");
  for (const auto& [address, command] :
       {std::pair("/ledger/ageing?on=2026-07-31", "ledger ageing --on 2026-07-31"),
        {"/ledger/trial?at=2026-07-20", "ledger trial --at 2026-07-20"},
        {"/what-if?period=2026-06&set=surplus_method%3Dretain&set=market_fee_per_mwh%3D1",
         "what-if 2026-06 --set surplus_method=retain --set market_fee_per_mwh=1"},
        {"/runs?withdrawn=false", "runs"},
        {"/status?period=2026-06", "status 2026-06 --at 2026-07-14"},
        {"/notices/due?member=CAMIA", "notices --member CAMIA --at 2026-07-14"},
        {"/register/nodes?day=2026-06-25", "register nodes --day 2026-06-25"}}) {
    const WebAnswer answer = site.get(token, std::string("/api") + address);
    ASSERT_EQ(answer.status, 200) << address << answer.body;
    EXPECT_EQ(answer.rows(), csv(command)) << address;
  }
  EXPECT_EQ(site.get(token, "/api/ledger/journal").body, ok("ledger journal --at 2026-07-14"));

  const WebAnswer deferred =
      site.post(token, "/api/defer", "run=2026-06-F&member=CAMIA&member=HABAGAT&first_due=2026-08-25&reason=Order");
  ASSERT_EQ(deferred.status, 200) << deferred.body;
  const Records deferrals = csv("log list --type deferral");
  ASSERT_EQ(deferrals.size(), 2U);
  EXPECT_EQ(deferrals[1].at("subject") + ", " + deferrals[1].at("actor"), "HABAGAT, token operator");
  EXPECT_EQ(site.post(token, "/api/withdraw?reason=Slip&dry_run=true&event=" + deferrals[1].at("position")).status,
            200);
  EXPECT_THAT(csv("log list --type withdrawal"), ::testing::IsEmpty());
  EXPECT_EQ(site.post(token, "/api/withdraw?reason=Slip&event=" + deferrals[1].at("position")).status, 200);
  EXPECT_EQ(csv("log list --type withdrawal").size(), 1U);

  const Records issued = site.post(token, "/api/notices/issue").rows();
  ASSERT_FALSE(issued.empty());
  EXPECT_FALSE(path_exists(path("notices")));
  EXPECT_TRUE(site.get(token, "/api/notices/letter?notice=" + issued[0].at("notice")).body.starts_with("%PDF"));
  ok("replay");
}

TEST_F(Operations, WrongUsageIsTheSameEverywhereInEachOnesWords) {
  bill_one_day();
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-07-14");
  const auto error = [&](const std::string& address) {
    const WebAnswer answer = site.post(token, address);
    EXPECT_EQ(answer.status, 400) << address;
    return Json::parse(answer.body)["error"].text();
  };
  EXPECT_THAT(fails("funds 2026-06-F --amount 0 --reference F --reason R", 2),
              HasSubstr("--amount must be more than zero"));
  EXPECT_THAT(error("/api/funds?run=2026-06-F&amount=0&reference=F&reason=R"),
              ::testing::StartsWith("amount must be more than zero"));
  EXPECT_THAT(fails("issue adjustment 2026-06", 2), HasSubstr("needs --dispute ID or --reason TEXT"));
  for (const char* address : {"/api/issue/adjustment?period=2026-06", "/api/issue?period=2026-06&kind=adjustment"})
    EXPECT_THAT(error(address), HasSubstr("needs dispute=ID or reason=TEXT"));
  EXPECT_EQ(error("/api/payout?run=2026-06-F&out=bank.csv"), "there is no parameter out here");
  EXPECT_EQ(error("/api/uploads?name=a.csv&at=2026-01-01"), "there is no parameter at here");
  EXPECT_EQ(site.post(token, "/api/member/hold?member=CAMIA&reason=R&at=2026-07-01").status, 200);
  EXPECT_EQ(csv("log list --type hold").at(0).at("business_time"), "2026-07-01 00:00");
  EXPECT_EQ(error("/api/withdraw?event=1&reason=R&dry_run=maybe"), "dry_run must be true or false, not 'maybe'");
}

TEST_F(Operations, OnlyTheOperatorTakesANoticeOfErrorAfterItsWindow) {
  bill_one_day();
  const std::string token = make_token(*this, "operator");
  const std::string member = make_token(*this, "member", "CAMIA");
  const Served site(*this, "--at 2026-12-20");
  const std::string notice = "run=2026-06-F&account=CAMIA&reason=High";
  EXPECT_THAT(site.post(token, "/api/disputes/open", notice).body, HasSubstr("override=REASON"));
  EXPECT_THAT(site.post(member, "/api/disputes/open", notice + "&override=Late").body,
              HasSubstr("(WESM Rules 3.14.5.3). Only the market operator can take it later."));
  EXPECT_EQ(site.post(member, "/api/disputes/open", notice + "&at=2026-07-20").status, 403);
  EXPECT_EQ(site.post(token, "/api/disputes/open", notice + "&override=Late").status, 200);
  EXPECT_EQ(csv("dispute list").size(), 1U);
}

TEST_F(Operations, AdviceIsACommandARequestOrAButtonAndUsersWordsStayTheirs) {
  bill_one_day();
  const std::string token = make_token(*this, "operator");
  const std::string member = make_token(*this, "member", "CAMIA");
  const Served site(*this, "--at 2026-07-14");
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-07-14"), HasSubstr("`tuos issue adjustment 2026-06`"));
  const Json refused = Json::parse(site.post(token, "/api/issue/final?period=2026-06").body);
  EXPECT_EQ(refused["advice"].compact(), R"([{"method":"POST","address":"/api/issue/adjustment?period=2026-06"}])");
  EXPECT_THAT(site.post(token, "/issue/final?period=2026-06").body,
              HasSubstr(R"(<a class="step" href="/issue/adjustment?period=2026-06">Issue an adjustment 2026-06</a>)"));

  const std::string words = "see `tuos payout 2026-06-F` and --reason TEXT; check --at";
  ASSERT_EQ(site.post(member, "/api/disputes/open", "run=2026-06-F&account=CAMIA&reason=" + url_encoded(words)).status,
            200);
  for (const char* address : {"/home", "/api/home", "/disputes"})
    EXPECT_THAT(site.get(token, address).body, HasSubstr(words)) << address;
  EXPECT_THAT(site.get(token, "/home").body, HasSubstr("CAMIA: " + words + "<"));
}

}  // namespace
}  // namespace tuos::testing
