// The site against real clients: odd but legal requests, crowds, receipts and tokens.

#include <sys/resource.h>
#include <csignal>

#include "events/access_events.hpp"
#include "events/bytes.hpp"
#include "events/log_writer.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Http : public ::testing::Test, public Office {};

File idle_client(const std::string& origin) {
  File client = connect_to(origin);
  client.write("GET /api/me HTTP/1.1\r\nHost: x\r\nX-Slow: ");
  return client;
}

TEST_F(Http, TakesWhatTheStandardsAllowAndRefusesTheRestInJson) {
  bill_one_day();
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-07-20");
  const std::string notice = "run=2026-06-F&account=CAMIA&reason=kWh=120+but+should+be+kWh=210";
  EXPECT_EQ(site.post(token, "/api/disputes/open?" + notice).rows().at(0).at("reason"),
            "kWh=120 but should be kWh=210");
  EXPECT_EQ(site.post(token, "/api/disputes/open", notice + "%25").rows().at(0).at("reason"),
            "kWh=120 but should be kWh=210%");

  const auto upload = [&](const std::string& type, const std::string& body) {
    return fetch(site.origin, "POST", "/api/uploads", {{"Authorization", "Bearer " + token}, {"Content-Type", type}},
                 body);
  };
  const std::string file = "holiday,name\n2030-01-01,New Year\n";
  for (const auto& [type, disposition] :
       {std::pair("multipart/form-data; boundary=b",
                  R"(Content-Disposition: form-data; name="file"; filename="a;b.csv")"),
        {R"(Multipart/Form-Data; Boundary="b"; charset=utf-8)",
         R"(content-disposition:form-data;filename="a;b.csv";name=file)"},
        {"multipart/form-data; charset=utf-8; boundary=b",
         "Content-Type: text/csv\r\nContent-Disposition: form-data; name=file; filename*=utf-8''a%3Bb.csv"}}) {
    const Record receipt =
        upload(type, fmt::format("A preamble\r\n--b  \r\n{}\r\n\r\n{}\r\n--b--\r\nAn epilogue", disposition, file))
            .rows()
            .at(0);
    EXPECT_EQ(receipt.at("file") + " " + receipt.at("sha256"), "a;b.csv " + to_hex(sha256({file})));
  }
  for (const WebAnswer& refused :
       {upload("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=file\r\n\r\ncut off"),
        site.get(token, "/api/me?x=" + std::string(40'000, 'x')), site.post(token, "/api/" + std::string(300, 'x')),
        fetch(site.origin, "DELETE", "/api/me")}) {
    EXPECT_THAT(refused.body, ::testing::StartsWith(R"({"error":)"));
    EXPECT_THAT(site.log(), HasSubstr(fmt::format(" {} \n", refused.status)));
  }
  std::string ranges = "bytes=0-1";
  while (ranges.size() < 30'000) ranges += ",0-1";
  EXPECT_EQ(fetch(site.origin, "GET", "/style.css", {{"Range", ranges}}).status, 200);
}

TEST_F(Http, ARefusedUploadHearsWhyAndAWrongMethodWhichIsRight) {
  import_one_day();
  const std::string staff = make_token(*this, "operator");
  const std::string member = make_token(*this, "member", "CAMIA");
  const Served site(*this, "");
  const std::string large(17'000'000, 'a');  // NOLINT(bugprone-string-constructor): it is meant to be large.
  EXPECT_THAT(site.post(member, "/api/uploads?name=a.csv", large).body, HasSubstr("larger than the limit of 16 MiB"));
  EXPECT_EQ(site.post("revoked", "/api/uploads?name=a.csv", large).status, 401);
  EXPECT_EQ(site.post(staff, "/api/uploads?name=a.csv", large).status, 413);
  EXPECT_EQ(site.get(staff, "/api/payout").headers["Allow"], "POST");
  EXPECT_EQ(site.post(staff, "/api/runs").headers["Allow"], "GET, HEAD");
  const Json paths = Json::parse(site.get("", "/api/openapi.json").body)["paths"];
  EXPECT_EQ(paths["/api/uploads"]["post"]["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"]
                 ["file"]["format"]
                     .text(),
            "binary");
  EXPECT_EQ(
      paths["/api/statement/file"]["get"]["responses"]["200"]["content"]["application/pdf"]["schema"]["format"].text(),
      "binary");
}

TEST_F(Http, TheOperatorUploadsANationalDayAtOnceAndEveryTemplateIsItsKind) {
  ok("generate --out day --size national --day 2026-06-25");
  ok("init");
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-06-26");
  std::string form;
  const auto files = files_below(path("day"));
  for (const auto& [name, bytes] : files)
    form += fmt::format("--b\r\nContent-Disposition: form-data; name=file; filename=\"{}\"\r\n\r\n{}\r\n", name, bytes);
  ASSERT_GT(form.size(), 29'000'000U);
  const Headers headers{{"Authorization", "Bearer " + token}, {"Content-Type", "multipart/form-data; boundary=b"}};
  EXPECT_EQ(fetch(site.origin, "POST", "/api/uploads", headers, form + "--b--").rows().size(), files.size());
  EXPECT_THAT(ok("import day --at 2026-06-26"), HasSubstr("All of it was already in force"));

  for (const Record& kind : site.get(token, "/api/uploads/kinds").rows()) {
    write("template.csv", site.get(token, "/api/uploads/template?kind=" + kind.at("kind")).body);
    // These two have the same header, and only their rows tell them apart.
    EXPECT_EQ(csv("import template.csv").at(0).at("kind"),
              kind.at("kind") == "re-dispatch" ? "must-run" : kind.at("kind"));
  }
}

TEST_F(Http, TheLinkThatOpensTheSiteWorksOnce) {
  ok("init");
  write("token", make_token(*this, "operator") + "\n");
  write("wrong", "tuos_0\n");
  fails("serve --port 0 --open wrong");
  const Running serving = start("serve --port 0 --open token");
  const std::string link = await_line(serving.output + ".out", "once: ");
  const std::string origin = link.substr(0, link.find("/sign-in"));
  EXPECT_EQ(fetch(origin, "GET", "/sign-in?code=0").status, 401);
  EXPECT_THAT(fetch(origin, "GET", link.substr(origin.size())).headers["Set-Cookie"],
              HasSubstr(read("token").substr(0, 69)));
  EXPECT_EQ(fetch(origin, "GET", link.substr(origin.size())).status, 401);
  kill(serving.process, SIGTERM);
  EXPECT_EQ(finish(serving).status, 0);
}

TEST_F(Http, SlowClientsCannotHoldEveryConnection) {
  ok("init");
  const std::string token = make_token(*this, "auditor");
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  const Served site(*this, "");
  std::vector<File> idle;
  // The second crowd is more than the server takes at once.
  for (const std::size_t crowd : {500U, 2200U}) {
    while (idle.size() < crowd) idle.push_back(idle_client(site.origin));
    EXPECT_EQ(site.get(token, "/api/me").status, 200);
  }
}

TEST_F(Http, AReceiptIsSignedAndCheckedWithNoDatabase) {
  ok("init");
  const std::string token = make_token(*this, "operator");
  ok("keygen --out site.key");
  ok("keygen --out other.key");
  fails("serve --port 0 --receipt-key site.key.pub");
  write("h.csv", "holiday,name\n2030-01-01,New Year\n");
  std::string receipt =
      Served(*this, "--receipt-key site.key").post(token, "/api/uploads?name=h.csv", read("h.csv")).body;
  write("receipt.json", receipt);
  write("forged.json", receipt.replace(receipt.find("h.csv"), 1, "g"));
  environment = {"TUOS_DB=" + path("none")};
  EXPECT_EQ(csv("receipt check receipt.json --public-key site.key.pub --file h.csv").at(0).at("new"), "1");
  fails("receipt check forged.json --public-key site.key.pub", 3);
  fails("receipt check receipt.json --public-key other.key.pub", 3);
  fails("receipt check receipt.json --public-key site.key.pub --file forged.json", 3);
  fails("receipt check h.csv --public-key site.key.pub");
}

TEST_F(Http, ATokenWorksThroughItsLastDay) {
  ok("init");
  fails("token create late --role auditor --expires 2020-01-01", 2);
  const std::string lasting = csv("token create lasting --role auditor --expires 2999-01-01").at(0).at("token");
  const PostgresLog log(url());
  LogWriter writer(log, {});
  Event expired = to_event(Token{"old", Role::auditor, {}, to_hex(sha256({"secret"})), clock_now().date() - 1});
  writer.append(expired);
  writer.commit();
  const Served site(*this, "--at 2020-01-01");
  EXPECT_EQ(site.get(lasting, "/api/me").status, 200);
  EXPECT_EQ(site.get("secret", "/api/me").status, 401);
  EXPECT_EQ(csv("token list").at(0).at("expires"), "2999-01-01");
}

}  // namespace
}  // namespace tuos::testing
