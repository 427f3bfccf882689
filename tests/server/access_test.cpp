// Who may see and do what. CAMIA is the member that asks; DALOY, ESTERO and HABAGAT have the secrets.

#include <set>

#include "tests/server/api_description.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

/// What CAMIA and its metering provider must never be shown, by any route.
const std::vector<std::string> others_secrets{"SECRET",     "7.654321",     "5.712793887", "4321.9876",
                                              "8765432.10", "8,765,432.10", "0.033333333"};

struct Expectation {
  std::string path;
  std::string own;     ///< A query about CAMIA.
  std::string allows;  ///< Operator, auditor, member, provider.
  std::string others;  ///< The same about someone else.
  int refusal = 200;   ///< What CAMIA then gets; with 200 it is shown only its own.
};

/// Every route that a member or a metering provider may use must be here, and so is tried for leaks.
const std::vector<Expectation> access_matrix{
    {"/home", "", "OAM"},
    {"/todo", "", "OAM"},
    {"/check", "period=2026-06", "OA"},
    {"/issue/preview", "period=2026-06&kind=adjustment&reason=None", "OA"},
    {"/issue", "period=2026-06&kind=adjustment&reason=None", "O"},
    {"/payout/preview", "run=2026-06-F", "OA"},
    {"/payout", "run=2026-06-F", "O"},
    {"/payout/list", "run=2026-06-F", "OA"},
    {"/disputes/decide", "dispute=OTHER-1&decision=reject&reason=No", "O"},
    {"/status", "", "OA"},
    {"/bank/accounts", "", "OAM", "member=HABAGAT", 403},
    {"/ledger/statement", "member=CAMIA", "OAM", "member=HABAGAT", 403},
    {"/ledger/statement/pdf", "member=CAMIA", "OAM", "member=HABAGAT", 403},
    {"/tax/papers", "when=2026-Q3&paper=purchases", "OAM", "when=2026-Q3&member=HABAGAT", 403},
    {"/runs", "", "OA"},
    {"/statements", "", "OAM", "account=HABAGAT"},
    {"/statement", "run=2026-06-F&account=CAMIA", "OAM", "run=2026-06-F&account=HABAGAT", 404},
    {"/statement/file", "run=2026-06-F&account=CAMIA&name=statement.html", "OAM",
     "run=2026-06-F&account=HABAGAT&name=all.zip", 404},
    {"/allocation", "run=2026-06-F&account=CAMIA", "OAM", "run=2026-06-F&account=HABAGAT", 404},
    {"/explain", "run=2026-06-F&account=CAMIA&day=2026-06-25&limit=1000", "OAM", "run=2026-06-F&account=HABAGAT", 404},
    {"/surplus", "period=2026-06", "OA"},
    {"/disputes", "", "OAM"},
    {"/disputes/open", "run=2026-06-F&account=CAMIA&reason=Wrong", "OM", "run=2026-06-F&account=HABAGAT&reason=Wrong",
     404},
    {"/prudential", "", "OAM", "member=HABAGAT", 403},
    {"/exposure", "", "OAM", "member=HABAGAT", 403},
    {"/ledger", "", "OAM", "member=HABAGAT", 403},
    {"/notices", "", "OAM", "member=HABAGAT", 403},
    {"/notices/letter", "notice=OWN_NOTICE", "OAM", "notice=OTHER_NOTICE", 404},
    {"/prices", "day=2026-06-25", "OAM", "node=06HABAGAT_T1L1"},
    {"/offers", "interval=2026-06-27%2014:05", "OAM", "interval=2026-06-27%2014:05&node=05DALOY_G01"},
    {"/declarations", "day=2026-06-25", "OAM", "period=2026-06"},
    {"/declarations/confirm", "seller=AGILA&buyer=CAMIA&day=2026-06-25", "OM",
     "seller=DALOY&buyer=HABAGAT&day=2026-06-25", 403},
    {"/declarations/nullify", "seller=AGILA&buyer=CAMIA&day=2026-06-25", "OM",
     "seller=DALOY&buyer=HABAGAT&day=2026-06-25", 403},
    {"/meters", "day=2026-06-25", "OAMP", "period=2026-06"},
    {"/register/meters", "history=true", "OAMP", "day=2026-06-25"},
    {"/uploads", "name=empty.csv", "OMP"},
    {"/log", "", "OA"},
    {"/log/head", "", "OAMP"},
    {"/event", "position=1", "OAMP", "position=OTHER_NOTICE", 404},
    {"/proof/inclusion", "position=1", "OAMP", "position=OTHER_NOTICE", 404},
    {"/proof/consistency", "position=1", "OAMP"},
    {"/diff", "from=2026-06-P1&to=2026-06-F", "OA"},
    {"/replay", "run=2026-06-F", "OA"},
    {"/verify", "", "OA"},
    {"/proposals", "", "OA"},
    {"/proposals/approve", "proposal=PROPOSAL", "O"},
    {"/periods", "", "OAM"},
    {"/period", "period=2026-06", "OAM"},
    {"/member", "", "OAM", "member=HABAGAT", 403},
    {"/statement/lines", "run=2026-06-F", "OAM", "run=2026-06-F&member=HABAGAT", 403},
    {"/statement/changes", "run=2026-06-A1&account=CAMIA", "OAM", "run=2026-06-A1&account=HABAGAT", 404},
    {"/tax/certificates", "", "OAM", "member=HABAGAT", 403},
    {"/ledger/history", "member=CAMIA", "OAM", "member=HABAGAT", 403},
    {"/ledger/payments", "", "OAM", "member=HABAGAT", 403},
    {"/notice", "notice=OWN_NOTICE", "OAM", "notice=OTHER_NOTICE", 404},
    {"/letters", "", "OAM", "member=HABAGAT", 403},
    {"/letter", "letter=OWN_NOTICE", "OAM", "letter=OTHER_NOTICE", 404},
    {"/dispute/show", "dispute=OWN-1", "OAM", "dispute=OTHER-1", 404},
    {"/dispute/attachment", "dispute=OWN-1&sha256=OWN_FILE", "OAM", "dispute=OTHER-1&sha256=OTHER_FILE", 404},
    {"/dispute/lodge", "dispute=OWN-1&reason=Wrong", "OM", "dispute=OTHER-1&reason=Wrong", 404},
    {"/dispute/withdraw", "dispute=OWN-1&reason=Right", "OM", "dispute=OTHER-1&reason=Right", 404},
    {"/readings", "", "OAMP", "node=06HABAGAT_T1L1&day=2026-06-25"},
    {"/contracts", "", "OAM", "seller=DALOY&buyer=HABAGAT&day=2026-06-25"},
    {"/offers/day", "day=2026-06-27", "OAM", "day=2026-06-27&node=05DALOY_G01"},
    {"/declaration", "declaration=OWN_DECLARATION", "OAM", "declaration=OTHER_DECLARATION", 404},
    {"/declarations/reply", "declaration=OWN_DECLARATION&reply=nullify", "OM",
     "declaration=OTHER_DECLARATION&reply=nullify", 404},
    {"/uploads/kinds", "", "OAMP"},
    {"/uploads/template", "kind=readings", "OAMP"},
    {"/uploads/past", "", "OAMP"},
    {"/upload", "upload=OWN_UPLOAD", "OAMP", "upload=OTHER_UPLOAD", 404},
    {"/feed", "limit=1000&values=true", "OAMP"},
    {"/extract", "kind=readings&from=2026-06-25&to=2026-06-25", "OAMP"},
    {"/me", "", "OAMP"},
    {"/routes", "", "OAMP"},
};

/// The roles that go by the register follow from the provider's: R reads meters, N has a network, and I is an indirect
/// member. Only the first of them uploads.
std::string roles_of(const Expectation& each) {
  if (!each.allows.ends_with('P')) return each.allows;
  return each.allows + (each.path.starts_with("/upload") ? "R" : "RNI");
}

class SiteAccess : public ::testing::Test, public Office {
 protected:
  void SetUp() override {
    import_one_day();
    write("more/readings.csv", "node,interval_end,mwh\n06HABAGAT_T1L1,2026-06-25 00:05,-7.654321\n");
    write("more/nodes.csv",
          "node,account,kind,capacity_mw,from,to\n05DALOY_G01,DALOY,generator,50,2026-06-27,2026-06-27\n"
          "02CAMIA_T1L1,CAMIA,customer,,2026-07-14,2026-07-20\n");
    write("more/to_camia.csv", hourly_declaration("01AGILA_G01", "CAMIA", "12"));
    write("more/SECRET.csv", hourly_declaration("05DALOY_G01", "HABAGAT", "0.4"));
    write("more/offers.csv",
          "node,product,first_interval_end,last_interval_end,mw,price,ramp_mw,ramp_up,ramp_down\n"
          "05DALOY_G01,energy,2026-06-27 14:05,2026-06-27 15:00,50,4321.9876,50,1,1\n");
    write("more/securities.csv",
          "security,member,form,amount,from\nSECRET-BOND,ESTERO,surety-bond,8765432.10,2026-01-01\n");
    write("more/payments.csv", "payment,member,amount,received\nSECRET-PAYMENT,HABAGAT,10,2026-06-26\n");
    write("more/bank.csv", "bank_account,holder,bank,name\n12345678,HABAGAT,EXBKPHMM,SECRET\n");
    write("more/parameters.csv", "parameter,value,from\ndeclaration_reply_days,30,2026-01-01\n");
    // CAMIA's network provider has the name of a member, and must gain nothing by that.
    write("more/meters.csv",
          "meter,provider,network_provider,site\n02CAMIA_T1L1,SUKAT,HABAGAT,\n06HABAGAT_T1L1,HABAGAT,SUKAT,SECRET\n");
    write("more/accounts.csv", "account,name,category,member,indirect_member\nCAMIA,Camia Power,customer,CAMIA,COOP\n");
    ok("import more --at 2026-06-26");
    const Records all = csv("log list --limit 999 --type declaration");
    ASSERT_EQ(all.size(), 2U);
    // The node of 27 June has no readings, but that day is in the next period.
    ok("issue preliminary 2026-06 --at 2026-07-02");
    for (const Record& notice : csv("notices --issue --at 2026-07-03"))
      marks[notice.at("member") == "CAMIA"     ? "OWN_NOTICE"
            : notice.at("member") == "HABAGAT" ? "OTHER_NOTICE"
                                               : "UNUSED"] = notice.at("notice");
    ok("issue final 2026-06 --at 2026-07-13");
    ok("dispute open OTHER-1 --period 2026-06 --account HABAGAT --reason SECRET --attach more/SECRET.csv --at "
       "2026-07-14");
    ok("dispute open OWN-1 --period 2026-06 --account CAMIA --reason High --attach more/to_camia.csv --at 2026-07-14");
    ok("dispute decide OWN-1 --reject --reason No --at 2026-07-14");
    correct_camia("-3", "2026-07-14");
    ok("issue adjustment 2026-06 --reason Meter --at 2026-07-14");
    for (const Record& each : all) {
      const std::string whose = each.at("subject") == "AGILA CAMIA" ? "OWN_" : "OTHER_";
      marks[whose + "DECLARATION"] = each.at("position");
      marks[whose + "FILE"] = each.at("source_sha256");
    }
    marks["OTHER_UPLOAD"] = all.front().at("batch");
    ok("payout 2026-06-F --at 2026-07-14");
    tokens = {{'O', make_token(*this, "operator")},
              {'A', make_token(*this, "auditor")},
              {'M', make_token(*this, "member", "CAMIA")},
              {'P', make_token(*this, "metering", "CAMIA")}};
    for (const auto& [role, whose] : {std::pair('R', "metering-provider --party SUKAT"),
                                      {'N', "network-provider --party HABAGAT"},
                                      {'I', "indirect-member --party COOP"}})
      tokens[role] = csv(fmt::format("token create {} --role {}", role, whose)).at(0).at("token");
    const std::string proposer = csv("token create proposer --role operator").at(0).at("token");
    write("two.csv", "parameter,value,from\napprovers,2,2026-01-01\n");
    ok("import two.csv");
    environment.push_back("TUOS_TOKEN=" + proposer);
    ASSERT_EQ(run("token create third --role operator").status, 5);
    proposal = std::to_string(head());
    site.emplace(*this, "--at 2026-07-15 --rate 100000");
    secrets = others_secrets;
    uploads['O'] = uploads['A'] = marks["OTHER_UPLOAD"];
    for (const auto& [role, file] : {std::pair('M', "node,interval_end,forecast_mw\n02CAMIA_T1L1,2026-07-20 10:00,5\n"),
                                     {'P', "node,interval_end,mwh\n02CAMIA_T1L1,2026-07-14 10:00,-1\n"},
                                     {'R', "node,interval_end,mwh\n02CAMIA_T1L1,2026-07-14 10:05,-1\n"}})
      uploads[role] = site->post(tokens[role], "/api/uploads?name=own.csv", file).rows().at(0).at("position");
    for (const Record& line : csv("statement lines 2026-06-F --account HABAGAT")) {
      if (line.at("charge") == "energy" || line.at("charge") == "total")
        secrets.insert(secrets.end(), {line.at("amount").substr(1), group_thousands(line.at("amount").substr(1))});
    }
  }

  void expect_discretion(const WebAnswer& answer, const std::string& asked) const {
    for (const std::string& secret : secrets) EXPECT_THAT(answer.body, Not(HasSubstr(secret))) << asked;
  }

  WebAnswer ask(char role, const std::string& address, std::string query, bool writes) const {
    for (const auto& [mark, value] : marks) {
      if (const auto at = query.find(mark); at != std::string::npos) query.replace(at, mark.size(), value);
    }
    if (query == "upload=OWN_UPLOAD") query = "upload=" + value_in(uploads, role);
    if (query == "proposal=PROPOSAL") query = "proposal=" + proposal;
    const std::string token = value_in(tokens, role);
    const char* file = role == 'P' || role == 'R' ? "node,interval_end,mwh\n" : "node,product,weekday,mw,price\n";
    if (!writes) return site->get(token, address + "?" + query);
    return site->post(token, address + "?" + query, address.ends_with("/uploads") ? file : "");
  }

  std::map<std::string, std::string> marks;  ///< What stands for each in a query.
  std::map<char, std::string> uploads;
  std::string proposal;
  std::map<char, std::string> tokens;
  std::vector<std::string> secrets;
  std::optional<Served> site;
};

TEST_F(SiteAccess, EveryRouteAnswersOnlyItsRolesAndShowsAMemberOnlyItsOwn) {
  const ApiDescription api(site->get("", "/api/openapi.json").body);
  const Json& paths = api.document["paths"];
  for (const char role : {'-', 'O', 'A', 'M', 'P'}) {
    const WebAnswer health = ask(role, "/api/health", "", false);
    const WebAnswer metrics = ask(role, "/api/metrics", "", false);
    EXPECT_EQ(health.status, 200);
    EXPECT_EQ(metrics.status, role == '-' ? 401 : role == 'O' || role == 'A' ? 200 : 403);
    api.expect_match("/api/health", health);
    api.expect_match("/api/metrics", metrics);
  }
  for (const Expectation& each : access_matrix) {
    const bool writes = paths["/api" + each.path].find("post") != nullptr;
    for (const char role : {'-', 'O', 'A', 'M', 'P', 'R', 'N', 'I'}) {
      for (const std::string& address : {"/api" + each.path, each.path}) {
        const std::string asked = fmt::format("{} as {}", address, role);
        const bool allowed = roles_of(each).find(role) != std::string::npos;
        const WebAnswer own = ask(role, address, each.own, writes);
        EXPECT_EQ(own.status, role == '-' ? 401 : allowed ? 200 : 403) << asked << "\n" << own.body;
        if (address != each.path) api.expect_match(address, own);
        if (address == each.path && role != '-') {
          EXPECT_THAT(own.body, Not(::testing::ContainsRegex("tuos [a-z]"))) << asked;
        }
        if (role == 'O' || role == 'A') continue;
        expect_discretion(own, asked);
        if (each.others.empty()) continue;
        const WebAnswer other = ask(role, address, each.others, writes);
        EXPECT_EQ(other.status, role == '-' ? 401 : allowed ? each.refusal : 403) << asked << "\n" << other.body;
        expect_discretion(other, asked);
      }
    }
  }
  const Headers elsewhere{{"Cookie", "tuos=" + tokens['O']}, {"Origin", "http://elsewhere.example"}};
  for (const Expectation& each : access_matrix) {
    const bool writes = paths["/api" + each.path].find("post") != nullptr;
    if (writes) {
      EXPECT_EQ(fetch(site->origin, "POST", each.path, elsewhere, each.own).status, 403) << each.path;
    }
  }
  api.expect_match("/api/runs", ask('A', "/api/runs", "format=csv", false));
  api.expect_match("/api/notices/letter", ask('M', "/api/notices/letter", "notice=OTHER_NOTICE", false));
  EXPECT_THAT(site->get(tokens['A'], "/metrics").body,
              HasSubstr("tuos_request_seconds_count{route=\"/runs\",status=\"403\"} 10\n"));
  for (const char* list :
       {"/api/statements", "/api/disputes", "/api/declarations?day=2026-06-25", "/api/notices", "/api/exposure"}) {
    EXPECT_THAT(site->get(tokens['A'], list).body, HasSubstr("HABAGAT")) << list;
    EXPECT_THAT(site->get(tokens['M'], list).body, Not(HasSubstr("HABAGAT"))) << list;
  }
  EXPECT_THAT(site->get(tokens['A'], "/api/offers?interval=2026-06-27%2014:05").body, HasSubstr("4321.9876"));
  EXPECT_EQ(site->get(tokens['M'], "/api/statement?run=2026-06-F&account=HABAGAT").body,
            site->get(tokens['M'], "/api/statement?run=2026-06-F&account=NOBODY").body);
}

TEST_F(SiteAccess, TheRoleMatrixOfTheTableHoldsForEveryRoute) {
  const Json paths = Json::parse(site->get("", "/api/openapi.json").body)["paths"];
  const Records matrix = csv("routes");
  ASSERT_EQ(paths.names().size(), matrix.size() + 2);
  const std::int64_t before = head();
  for (const Record& row : matrix) {
    const std::string path = row.at("route");
    const bool writes = row.at("method") == "POST";
    ASSERT_NE(paths["/api" + path].find(writes ? "post" : "get"), nullptr) << path;
    std::string allows;
    for (const auto& [role, column] : {std::pair('O', "operator"),
                                       {'A', "auditor"},
                                       {'M', "member"},
                                       {'P', "metering"},
                                       {'R', "metering-provider"},
                                       {'N', "network-provider"},
                                       {'I', "indirect-member"}}) {
      const bool allowed = row.at(column) == "yes";
      if (allowed) allows += role;
      // An unknown field is looked at only once the role is let in, and stops the request.
      for (const std::string& address : {"/api" + path, path}) {
        const int status = ask(role, address, "unknown=1", writes).status;
        const bool only_form = address == path && !writes && status == 200;
        EXPECT_TRUE(allowed ? status == 400 || only_form : status == 403)
            << address << " as " << role << ": " << status;
      }
    }
    EXPECT_EQ(ask('-', "/api" + path, "", writes).status, 401) << path;
    const auto expected = std::ranges::find(access_matrix, path, &Expectation::path);
    const std::string usual = writes || path == "/doctor" ? "O" : "OA";
    EXPECT_EQ(allows, expected == access_matrix.end() ? usual : roles_of(*expected)) << path;
  }
  EXPECT_EQ(head(), before);
  for (const char* asked : {"/api/ledger?on=2026-07-01", "/api/prudential?at=2026-07-01"}) {
    EXPECT_EQ(site->get(tokens['M'], asked).status, 403) << asked;
    EXPECT_EQ(site->get(tokens['A'], asked).status, 200) << asked;
  }
}

TEST_F(SiteAccess, OfAllEventsAMemberSeesThePublicOnesAndItsOwn) {
  const std::set<std::string> open{"holiday", "parameter", "account", "node", "prices"};
  std::map<char, std::set<std::string>> seen;
  std::string everything;
  for (const Record& event : csv("log list --limit 9999")) {
    const std::string address = "/api/event?position=" + event.at("position");
    everything += site->get(tokens['A'], address).body;
    for (const char role : {'M', 'P'}) {
      const WebAnswer answer = site->get(tokens[role], address);
      expect_discretion(answer, address);
      EXPECT_EQ(site->get(tokens[role], "/api/proof/inclusion?position=" + event.at("position")).status, answer.status);
      if (open.contains(event.at("type"))) {
        EXPECT_EQ(answer.status, 200) << address;
      } else if (answer.status != 404) {
        seen[role].insert(event.at("type") + " " + event.at("subject"));
      }
    }
  }
  EXPECT_EQ(seen['M'],
            (std::set<std::string>{"readings 02CAMIA_T1L1", "contract AGILA CAMIA", "declaration AGILA CAMIA",
                                   "statement CAMIA", "notice CAMIA", "dispute-step CAMIA", "attachment OWN-1",
                                   "forecast 02CAMIA_T1L1", "metering-point 02CAMIA_T1L1"}));
  EXPECT_EQ(seen['P'], (std::set<std::string>{"readings 02CAMIA_T1L1", "metering-point 02CAMIA_T1L1"}));
  for (const std::string& secret : others_secrets)
    EXPECT_TRUE(secret == "8,765,432.10" || everything.find(secret) != std::string::npos) << secret;
}

TEST_F(SiteAccess, AnUploadOfAnothersDataIsRefusedAlikeWhetherItMatchesOrNot) {
  const std::int64_t before = head();
  const auto reading = [&](const char* mwh) {
    return site->post(tokens['P'], "/api/uploads?name=r.csv",
                      std::string("node,interval_end,mwh\n06HABAGAT_T1L1,2026-06-25 00:05,") + mwh + "\n");
  };
  EXPECT_EQ(reading("-7.654321").status, 422);
  EXPECT_EQ(reading("-7.654321").body, reading("-1").body);
  EXPECT_THAT(reading("-1").body, HasSubstr("is not registered to CAMIA"));
  for (const char* file : {"more/SECRET.csv", "more/to_camia.csv", "more/offers.csv"}) {
    EXPECT_THAT(site->post(tokens['M'], "/api/uploads?name=f.csv", read(file)).body,
                HasSubstr("is not registered to CAMIA"))
        << file;
  }
  for (const char* file : {"more/readings.csv", "more/nodes.csv", "more/securities.csv", "more/payments.csv"}) {
    EXPECT_THAT(site->post(tokens['M'], "/api/uploads?name=f.csv", read(file)).body, HasSubstr("you may upload only"))
        << file;
  }
  const std::string late = "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-1\n";
  EXPECT_EQ(site->post(tokens['P'], "/api/uploads?name=r.csv", late).status, 422);
  EXPECT_EQ(site->post(tokens['P'], "/api/uploads?name=r.csv&reason=Because", late).status, 403);
  EXPECT_EQ(head(), before);
}

TEST_F(SiteAccess, AFaultInAnothersDataIsToldOnlyToStaff) {
  write("i.csv",
        "intervention,area,first_interval_end,last_interval_end\nI-1,VISAYAS,2026-06-25 10:05,2026-06-25 11:00\n");
  ok("import i.csv --at 2026-07-15");
  EXPECT_THAT(site->get(tokens['O'], "/api/prices?day=2026-06-25&node=02CAMIA_T1L1").body, HasSubstr("05DALOY_G01"));
  const WebAnswer answer = site->get(tokens['M'], "/api/prices?day=2026-06-25&node=02CAMIA_T1L1");
  EXPECT_EQ(answer.status, 422);
  EXPECT_THAT(answer.body, Not(HasSubstr("DALOY")));
}

TEST_F(SiteAccess, AnEarlierPositionDoesNotBringBackARightThatWasTakenAway) {
  const std::string position = csv("log list --type readings --subject 02CAMIA_T1L1").at(0).at("position");
  const std::string address = fmt::format("/api/event?position={}&as_of={}", position, head());
  EXPECT_EQ(site->get(tokens['M'], address).status, 200);
  write("n.csv", "node,account,kind,from,to\n02CAMIA_T1L1,GABI,customer,2026-06-25,2026-06-25\n");
  ok("import n.csv --at 2026-07-15");
  EXPECT_EQ(site->get(tokens['M'], address).status, 404);
}

}  // namespace
}  // namespace tuos::testing
