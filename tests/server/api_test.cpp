#include <thread>

#include "events/bytes.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Api : public ::testing::Test, public Office {};

TEST_F(Api, GivesWhatTheCommandLineGives) {
  bill_one_day();
  const std::string token = make_token(*this, "member", "CAMIA");
  const Served site(*this, "");
  const std::string query = "?run=2026-06-F&account=CAMIA";
  EXPECT_EQ(site.get(token, "/api/statement" + query).rows(), csv("statement lines 2026-06-F --account CAMIA"));
  EXPECT_EQ(site.get(token, "/api/statement" + query + "&format=csv").body,
            ok("statement lines 2026-06-F --account CAMIA --format csv"));
  ok("statement export 2026-06-F --account CAMIA --out out --xlsx");
  for (const std::string name : {"statement.pdf", "statement.html", "allocation.xlsx", "supporting-data.xlsx"}) {
    EXPECT_EQ(site.get(token, "/api/statement/file" + query + "&name=" + name).body, read("out/CAMIA/" + name)) << name;
  }
  for (const char* wrong :
       {"?run=June&account=CAMIA", "?run=2026-06-F", "?run=2026-06-F&acount=CAMIA", "?run=2026-06-F&account=%00"}) {
    EXPECT_EQ(site.get(token, std::string("/api/statement") + wrong).status, 400) << wrong;
  }
  EXPECT_EQ(site.get(token, "/api/statement/file" + query + "&name=../x").status, 400);
  EXPECT_EQ(site.post(token, "/api/statement" + query).status, 405);
  EXPECT_EQ(site.get(token, "/api/nothing").status, 404);
}

TEST_F(Api, LongListsComeInPagesThatHoldTheirPosition) {
  import_one_day();
  const std::string token = make_token(*this, "auditor");
  const Served site(*this, "");
  int tokens = 0;
  for (const auto& [first, command] : {std::pair("/api/log?limit=70", "log list --limit 9999"),
                                       {"/api/prices?day=2026-06-25&limit=400", "prices lwap 2026-06-25"}}) {
    const Records expected = csv(command);
    Records all;
    int pages = 0;
    for (std::string address = first; !address.empty(); ++pages) {
      const WebAnswer page = site.get(token, address);
      for (const Record& row : page.rows()) all.push_back(row);
      const Json next = Json::parse(page.body)["next"];
      address = next.null() ? "" : next.text();
      ok(fmt::format("token create t{} --role auditor", ++tokens));
    }
    EXPECT_EQ(all, expected);
    EXPECT_GE(pages, 3);
  }
  EXPECT_EQ(site.get(token, "/api/log").rows().size(), 100U);
  EXPECT_EQ(site.get(token, "/api/log?limit=1001").status, 400);
}

TEST_F(Api, OpeningLinesCanBeUploaded) {
  import_one_day();
  const std::string staff = make_token(*this, "operator");
  const Served site(*this, "--at 2026-06-26");
  const std::string file =
      "opening_period,account,charge,amount\n2026-04,AGILA,energy,750\n2026-04,CAMIA,energy,-750\n";
  EXPECT_EQ(site.post(staff, "/api/uploads?name=april.csv", file).rows().at(0).at("new"), "2");
  EXPECT_EQ(lines("statement lines 2026-04-F"), (Centavos{{"AGILA energy", 75'000}, {"CAMIA energy", -75'000}}));
}

TEST_F(Api, AnUploadGetsAReceiptThatCanBeProvedAndNamesItsSender) {
  import_one_day();
  const std::string seller = make_token(*this, "member", "AGILA");
  const Served site(*this, "--at \"2026-06-26 09:30\"");
  const std::string file = hourly_declaration("01AGILA_G01", "GABI", "1.2");
  const Record receipt = site.post(seller, "/api/uploads?name=C:%5Cfiles%5Cjune.csv", file).rows().at(0);
  const Record now = csv("log head").at(0);
  EXPECT_EQ(receipt, (Record{{"file", "june.csv"},
                             {"sha256", to_hex(sha256({file}))},
                             {"received", "2026-06-26T09:30:00.000000+08:00"},
                             {"actor", "token memberAGILA"},
                             {"new", "288"},
                             {"unchanged", "0"},
                             {"corrected", "0"},
                             {"events", "1"},
                             {"position", now.at("position")},
                             {"root", now.at("root")}}));
  const Record event = csv("log list --type declaration").at(0);
  EXPECT_EQ(event.at("actor"), "token memberAGILA");
  EXPECT_EQ(event.at("source_sha256"), receipt.at("sha256"));
  EXPECT_EQ(site.post(seller, "/api/uploads?name=june.csv", file).rows().at(0).at("events"), "0");

  make_token(*this, "auditor");
  write("proof.json",
        site.get(seller, "/api/proof/inclusion?position=" + now.at("position") + "&as_of=" + now.at("position")).body);
  EXPECT_EQ(csv("proof check proof.json").at(0).at("root"), receipt.at("root"));
  const WebAnswer bad = site.post(seller, "/api/uploads?name=bad.csv", hourly_declaration("01AGILA_G01", "GABI", "x"));
  EXPECT_EQ(bad.status, 422);
  EXPECT_THAT(bad.body, HasSubstr("bad.csv, line 3, column BCQ"));
}

TEST_F(Api, ANoticeOfErrorSentTwiceIsRecordedOnce) {
  bill_one_day();
  const std::string token = make_token(*this, "member", "CAMIA");
  const std::string notice = "run=2026-06-F&account=CAMIA&reason=The+meter+read+high";
  const Served site(*this, "--at 2026-07-20");
  const Records first = site.post(token, "/api/disputes/open", notice).rows();
  EXPECT_EQ(site.post(token, "/api/disputes/open?" + notice).rows(), first);
  EXPECT_EQ(csv("dispute list"), first);
  EXPECT_EQ(first.at(0).at("reason"), "The meter read high");
  EXPECT_EQ(Served(*this, "--at 2027-07-20").post(token, "/api/disputes/open", notice + "er").status, 422);
  EXPECT_EQ(Served(*this, "--at 2026-07-20 --read-only").post(token, "/api/disputes/open", notice + "er").status, 403);
}

TEST_F(Api, TokensAreKeptOnlyAsHashesAndEndAtOnce) {
  import_one_day();
  const std::string token = make_token(*this, "member", "CAMIA");
  ok("log export --out log");
  EXPECT_THAT(read("log"), Not(HasSubstr(token.substr(5))));
  EXPECT_THAT(ok("log show " + std::to_string(head())), HasSubstr(to_hex(sha256({token}))));
  const Served site(*this, "");
  EXPECT_EQ(site.get(token, "/api/me").rows().at(0).at("members"), "CAMIA");
  EXPECT_EQ(site.get(to_hex(sha256({token})), "/api/me").status, 401);
  ok("token revoke memberCAMIA");
  ok("token revoke memberCAMIA");
  EXPECT_EQ(site.get(token, "/api/me").status, 401);
  EXPECT_NE(csv("token list").at(0).at("revoked"), "");
  fails("token create memberCAMIA --role auditor");
  fails("token create x --role member --member NOBODY");
  fails("token create x --role member", 2);
  fails("withdraw --reason Undo --event " + std::to_string(head()));
  ok("rebuild");
  ok("replay");
}

TEST_F(Api, LimitsSizeAndRate) {
  ok("init");
  const std::string token = make_token(*this, "operator");
  const std::string other = make_token(*this, "auditor");
  const Served site(*this, "--rate 8");
  const Headers bearer{{"Authorization", "Bearer " + token}};
  const auto with = [&](const std::string& name, const std::string& value, const std::string& body) {
    Headers headers = bearer;
    headers[name] = value;
    return fetch(site.origin, "POST", "/api/uploads?name=a.csv", headers, body).status;
  };
  EXPECT_EQ(with("Content-Length", "268435457", "x"), 413);
  EXPECT_EQ(with("Content-Encoding", "gzip", "x"), 415);
  EXPECT_EQ(site.post(token, "/api/disputes/open", std::string(20'000, 'x')).status, 413);
  Headers many = bearer;
  for (int i = 0; i < 50; ++i) many["X-" + std::to_string(i)] = std::string(1000, 'x');
  EXPECT_EQ(fetch(site.origin, "GET", "/api/me", many).status, 400);

  // The count starts again each minute, so this allows for one such turn.
  WebAnswer answer;
  for (int i = 0; i < 20 && answer.status != 429; ++i) answer = site.get(token, "/api/me");
  EXPECT_EQ(answer.status, 429);
  EXPECT_EQ(answer.headers["Retry-After"], "60");
  EXPECT_EQ(site.get(other, "/api/me").status, 200);
}

TEST_F(Api, ACookieCountsOnlyForPagesAndOnlyFromThem) {
  bill_one_day();
  const std::string token = make_token(*this, "member", "CAMIA");
  const Served site(*this, "--at 2026-07-20");
  EXPECT_EQ(fetch(site.origin, "POST", "/sign-in", {{"Origin", "null"}}, "token=" + token).status, 403);
  WebAnswer signed_in = fetch(site.origin, "POST", "/sign-in", {{"Origin", site.origin}}, "token=" + token);
  EXPECT_EQ(signed_in.headers["Set-Cookie"], "tuos=" + token + "; Path=/; HttpOnly; SameSite=Lax");
  for (const auto& [next, reached] : {std::pair("/ledger%3Fmember%3DCAMIA", "/ledger?member=CAMIA"),
                                      {"//elsewhere.example", "/home"},
                                      {"/%5Celsewhere.example", "/home"}})
    EXPECT_EQ(fetch(site.origin, "POST", "/sign-in", {{"Origin", site.origin}}, "token=" + token + "&next=" + next)
                  .headers["Location"],
              reached);
  Headers cookie{{"Cookie", "a=1; tuos=" + token + "; b=2"}};
  EXPECT_EQ(fetch(site.origin, "GET", "/statements", cookie).status, 200);
  EXPECT_EQ(fetch(site.origin, "GET", "/api/statements", cookie).status, 401);
  const std::string notice = "run=2026-06-F&account=CAMIA&reason=Wrong";
  EXPECT_EQ(fetch(site.origin, "POST", "/disputes/open", cookie, notice).status, 403);
  EXPECT_EQ(fetch(site.origin, "GET", "/disputes/open?" + notice, cookie).status, 200);
  EXPECT_THAT(csv("dispute list"), ::testing::IsEmpty());
}

TEST_F(Api, SpeaksTlsAndWillNotLeaveLoopbackWithoutIt) {
  ok("init");
  const std::string token = make_token(*this, "auditor");
  EXPECT_THAT(fails("serve --host 0.0.0.0", 2), HasSubstr("--tls-cert"));
  const std::string tuos = std::exchange(program, "openssl");
  ok("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1 -addext "
     "subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem");
  program = tuos;
  EXPECT_THAT(fails("serve --port 0 --tls-cert key.pem --tls-key key.pem"), HasSubstr("PEM certificate"));
  const Served site(*this, "--tls-cert cert.pem --tls-key key.pem");
  ASSERT_TRUE(site.origin.starts_with("https://127.0.0.1:"));
  const Headers bearer{{"Authorization", "Bearer " + token}};
  EXPECT_EQ(fetch(site.origin, "GET", "/api/log?limit=1000", bearer, "", path("cert.pem")).rows(),
            csv("log list --limit 1000"));
  EXPECT_EQ(fetch("http" + site.origin.substr(5), "GET", "/api/me", bearer).status, 0);
  EXPECT_THAT(fails("serve --port " + site.origin.substr(site.origin.rfind(':') + 1)), HasSubstr("cannot listen"));
}

TEST_F(Api, FiftyClientsGetTheSameStatementWhileAnImportRuns) {
  bill_one_day();
  std::vector<std::string> tokens;
  for (int i = 0; i < 10; ++i)
    tokens.push_back(csv(fmt::format("token create t{} --role member --member CAMIA", i)).at(0).at("token"));
  ok("generate --out market --period 2026-08");
  const Records expected = csv("statement lines 2026-06-F --account CAMIA");
  const Served site(*this, "");
  const Running importing = start("import market --at 2026-08-27");
  std::atomic<int> right = 0;
  {
    std::vector<std::jthread> clients;
    for (std::size_t i = 0; i < 50; ++i) {
      clients.emplace_back([&, i] {
        for (int turn = 0; turn < 6; ++turn) {
          const WebAnswer answer = site.get(tokens[i % tokens.size()], "/api/statement?run=2026-06-F&account=CAMIA");
          right += answer.status == 200 && answer.rows() == expected ? 1 : 0;
        }
      });
    }
  }
  EXPECT_EQ(right, 300);
  EXPECT_EQ(finish(importing).status, 0);
}

}  // namespace
}  // namespace tuos::testing
