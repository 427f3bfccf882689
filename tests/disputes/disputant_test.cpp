// Whose a dispute is. The account CAMIA belongs to its own member until 19 June and to TALA from then on. A charge of
// 10 June gives the first a statement, and the trading of 25 June gives one to the second.

#include <set>

#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

using Reasons = std::multiset<std::string>;

class Disputant : public ::testing::Test, public Office {
 protected:
  Disputant() {
    import_one_day();
    write("sale/accounts.csv", "account,name,category,member,from\nCAMIA,Camia Power,customer,TALA,2026-06-20\n");
    write("sale/charges.csv", "charge,account,day,amount,reason\nM-1,CAMIA,2026-06-10,-500,Metering\n");
    ok("import sale --at 2026-06-27");
    ok("issue preliminary 2026-06 --at 2026-07-02");
    ok("issue final 2026-06 --at 2026-07-13");
    for (const char* member : {"CAMIA", "TALA", "GABI"}) tokens[member] = make_token(*this, "member", member);
    tokens["provider"] = make_token(*this, "metering", "CAMIA");
    tokens["operator"] = make_token(*this, "operator");
  }

  static std::string notice(const std::string& id, const std::string& account) {
    return fmt::format("dispute open {0} --period 2026-06 --account {1} --reason {0} --at 2026-07-20", id, account);
  }

  Record file(const Served& site, const std::string& who, const std::string& fields) const {
    return site.post(tokens.at(who), "/api/disputes/open", "account=CAMIA&" + fields).rows().at(0);
  }

  Reasons listed(const Served& site, const std::string& who) const {
    Reasons reasons;
    for (const Record& row : site.get(tokens.at(who), "/api/disputes").rows()) reasons.insert(row.at("reason"));
    return reasons;
  }

  /// The reasons of the disputes' events that someone can open.
  Reasons opened(const Served& site, const std::string& who) const {
    Reasons reasons;
    for (const Record& row : csv("log list --type dispute-step")) {
      const WebAnswer answer = site.get(tokens.at(who), "/api/event?position=" + row.at("position"));
      EXPECT_THAT(answer.status, ::testing::AnyOf(200, 404));
      if (answer.status == 200) reasons.insert(Json::parse(answer.body)["reason"].text());
    }
    return reasons;
  }

  std::map<std::string, std::string> tokens;
};

TEST_F(Disputant, ANoticeAndItsStepsAreSeenOnlyByTheMemberOfItsStatement) {
  const Served site(*this, "--at 2026-07-20 --rate 100000");
  const Record first = file(site, "CAMIA", "run=2026-06-F&reason=Old");
  EXPECT_EQ(first.at("member"), "CAMIA");
  EXPECT_EQ(file(site, "TALA", "run=2026-06-F&reason=New").at("member"), "TALA");
  ok("dispute decide " + first.at("dispute") + " --reject --reason Rejected --at 2026-07-21");

  EXPECT_EQ(listed(site, "CAMIA"), Reasons{"Rejected"});
  EXPECT_EQ(opened(site, "CAMIA"), (Reasons{"Old", "Rejected"}));
  EXPECT_EQ(listed(site, "TALA"), Reasons{"New"});
  EXPECT_EQ(opened(site, "TALA"), Reasons{"New"});
  EXPECT_EQ(listed(site, "GABI"), Reasons{});
  EXPECT_EQ(opened(site, "provider"), Reasons{});
  EXPECT_EQ(listed(site, "operator"), (Reasons{"New", "Rejected"}));
}

TEST_F(Disputant, TheOperatorNamesTheMemberOrIsToldWhichWasTaken) {
  EXPECT_THAT(fails(notice("Wrong", "CAMIA") + " --member GABI"), HasSubstr("CAMIA of member GABI had no statement"));
  EXPECT_THAT(run(notice("Named", "CAMIA") + " --member CAMIA").err, Not(HasSubstr("taken to be from")));
  EXPECT_THAT(fails(notice("Named", "CAMIA") + " --member TALA"), HasSubstr("already exists"));
  EXPECT_THAT(fails(notice("Named", "CAMIA") + " --member CAMIA", 0), HasSubstr("nothing was recorded"));
  EXPECT_THAT(run(notice("Alone", "GABI")).err, Not(HasSubstr("taken to be from")));
  const Outcome unnamed = run(notice("Unnamed", "CAMIA"));
  EXPECT_EQ(unnamed.status, 0);
  EXPECT_THAT(unnamed.err, HasSubstr("bills CAMIA to CAMIA and TALA. This notice is taken to be from TALA"));

  const Served site(*this, "--at 2026-07-20 --rate 100000");
  EXPECT_EQ(listed(site, "CAMIA"), Reasons{"Named"});
  EXPECT_EQ(listed(site, "TALA"), Reasons{"Unnamed"});
  EXPECT_EQ(listed(site, "GABI"), Reasons{"Alone"});
}

TEST_F(Disputant, AVoidedNoticeStaysItsMembersWhenItsIdIsUsedAgain) {
  ok("dispute open D --period 2026-06 --account CAMIA --member CAMIA --reason Old --at 2026-07-20");
  ok(fmt::format("withdraw --event {} --reason Slip --at 2026-07-20", head()));
  ok("dispute open D --period 2026-06 --account CAMIA --member TALA --reason New --at 2026-07-20");
  const Served site(*this, "--at 2026-07-20 --rate 100000");
  EXPECT_EQ(opened(site, "CAMIA"), Reasons{"Old"});
  EXPECT_EQ(opened(site, "TALA"), Reasons{"New"});
}

TEST_F(Disputant, ANoticeOfVersion1IsTracedToItsStatementOrShownToNoMember) {
  {
    const Served site(*this, "--at 2026-07-20 --rate 100000");
    // This is the id that release 0.1.0 gave the same notice.
    EXPECT_EQ(file(site, "CAMIA", "run=2026-06-F&reason=Old").at("dispute"), "N-10d354959f5a");
    file(site, "CAMIA", "run=2026-06-P1&reason=Early");
    file(site, "TALA", "run=2026-06-F&reason=New");
    const std::string number =
        site.get(tokens.at("CAMIA"), "/api/statements?run=2026-06-F").rows().at(0).at("statement");
    file(site, "operator", "run=2026-06-F&reason=Phoned&statement=" + number);
  }
  ok("dispute decide N-10d354959f5a --reject --reason Rejected --at 2026-07-21");
  ok(notice("Unclear", "CAMIA"));
  ok(notice("Alone", "GABI"));
  const Office old;
  forge(old, head(), [](Event& event) {
    if (event.type != "dispute-step") return;
    event.version = 1;
    event.body = event.body.substr(0, event.body.find(",\"member\":")) + "}";
  });
  // The register changes again, so that only the statements can tell.
  old.write("later.csv", "account,name,category,member,from\nGABI,Gabi Power,customer,TALA,2026-06-01\n");
  old.ok("import later.csv --at 2026-07-22");

  const Served site(old, "--at 2026-07-22 --rate 100000");
  EXPECT_EQ(listed(site, "CAMIA"), (Reasons{"Early", "Phoned", "Rejected"}));
  EXPECT_EQ(opened(site, "CAMIA"), (Reasons{"Early", "Old", "Phoned", "Rejected"}));
  EXPECT_EQ(listed(site, "TALA"), Reasons{"New"});
  EXPECT_EQ(opened(site, "TALA"), Reasons{"New"});
  EXPECT_EQ(listed(site, "GABI"), Reasons{"Alone"});
  EXPECT_EQ(listed(site, "operator").count("Unclear"), 1U);
  old.ok("dispute decide Unclear --uphold --reason Upheld --at 2026-07-22");
  EXPECT_EQ(old.csv("dispute show Unclear").at(1).at("member"), "");
}

}  // namespace
}  // namespace tuos::testing
