// The server as a service: its settings, its signals, its metrics, and a lack of memory.

#include <sys/resource.h>
#include <csignal>
#include <filesystem>

#include "tests/faults/loopback_server.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Service : public ::testing::Test, public Office {
 protected:
  /// An upload that lacks its last line, and that the server is known to have taken up.
  static File begin_upload(const Served& site, const std::string& token) {
    File client = connect_to(site.origin);
    client.write(
        fmt::format("POST /api/uploads?name=h.csv HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {}\r\n"
                    "Expect: 100-continue\r\nContent-Length: 33\r\n\r\n",
                    token));
    EXPECT_EQ(next_bytes(client, 25), "HTTP/1.1 100 Continue\r\n\r\n");
    client.write("holiday,name\n");
    return client;
  }

  static std::string next_bytes(File& client, std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(client.read(bytes.data(), count));
    return bytes;
  }

  /// Sends a signal, and returns what the server then says.
  static std::string answer_to(int signal, const Served& site) {
    const std::size_t before = site.log().size();
    kill(site.process(), signal);
    wait_until([&] { return site.log().find('\n', before) != std::string::npos; });
    return site.log().substr(before);
  }

  void make_certificate(const std::string& name) {
    const std::string tuos = std::exchange(program, "openssl");
    ok(
        fmt::format("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={0} -addext "
                    "subjectAltName=IP:127.0.0.1 -keyout {0}.key -out {0}.crt",
                    name));
    ok(fmt::format("x509 -in {0}.crt -signkey {0}.key -days -1 -out {0}-expired.crt", name));
    program = tuos;
  }
};

TEST_F(Service, OnSigtermItRefusesNewClientsAndFinishesTheRest) {
  ok("init");
  const std::string token = make_token(*this, "operator");
  Served site(*this, "");
  File upload = begin_upload(site, token);
  EXPECT_THAT(answer_to(SIGTERM, site), HasSubstr("stopping"));
  EXPECT_LT(connect_to(site.origin).descriptor(), 0);
  const Running successor = start("serve --port " + site.origin.substr(site.origin.rfind(':') + 1));
  EXPECT_EQ(await_line(successor.output + ".out", "Serving "), site.origin);
  upload.write("2030-01-01,New Year\n");
  EXPECT_EQ(next_bytes(upload, 12), "HTTP/1.1 200");
  EXPECT_EQ(site.wait(), 0);
  EXPECT_EQ(csv("log list --type holiday --limit 1000").back().at("actor"), "token operator");
  kill(successor.process, SIGTERM);
  EXPECT_EQ(finish(successor).status, 0);
}

TEST_F(Service, ASecondSignalStopsItAtOnce) {
  ok("init");
  const std::string token = make_token(*this, "operator");
  const std::int64_t before = head();
  Served site(*this, "");
  const File upload = begin_upload(site, token);
  EXPECT_THAT(answer_to(SIGHUP, site), HasSubstr("no certificate"));
  answer_to(SIGINT, site);
  kill(site.process(), SIGINT);
  EXPECT_EQ(site.wait(), 128 + SIGINT);
  EXPECT_EQ(head(), before);
}

TEST_F(Service, OnSighupItTakesAGoodCertificateAndKeepsItsOwnInPlaceOfABadOne) {
  ok("init");
  make_certificate("old");
  make_certificate("new");
  const auto put_in_place = [&](const char* certificate, const char* key) {
    write("site.crt", read(certificate));
    write("site.key", read(key));
  };
  put_in_place("old.crt", "old.key");
  const Served site(*this, "--tls-cert site.crt --tls-key site.key");
  const auto presents = [&](const char* certificate) {
    return fetch(site.origin, "GET", "/health", {}, "", path(certificate)).status == 200;
  };
  write("cut.crt", read("new.crt").substr(0, 200));
  for (const auto& [certificate, key] :
       {std::pair("new.crt", "old.key"), {"cut.crt", "new.key"}, {"new-expired.crt", "new.key"}}) {
    put_in_place(certificate, key);
    EXPECT_THAT(answer_to(SIGHUP, site), HasSubstr("the old certificate stays in use")) << certificate;
    EXPECT_TRUE(presents("old.crt"));
  }
  std::filesystem::remove(path("site.key"));
  EXPECT_THAT(answer_to(SIGHUP, site), HasSubstr("stays in use: cannot open site.key"));
  put_in_place("new.crt", "new.key");
  EXPECT_THAT(answer_to(SIGHUP, site), HasSubstr("the certificate was read again"));
  EXPECT_TRUE(presents("new.crt"));
  EXPECT_FALSE(presents("old.crt"));
}

TEST_F(Service, VariablesGiveItsOptionsAndAWrongOneIsNamed) {
  ok("init");
  const std::string token = make_token(*this, "operator");
  for (const std::string wrong :
       {"TUOS_SERVE_PORT=eighty", "TUOS_SERVE_TLS_CRT=site.crt", "TUOS_SERVE_READ_ONLY=yes"}) {
    environment.push_back(wrong);
    EXPECT_THAT(fails("serve", 2), HasSubstr(wrong.substr(0, wrong.find('='))));
    ok("log head");
    environment.pop_back();
  }
  environment.insert(environment.end(), {"TUOS_SERVE_READ_ONLY=true", "TUOS_SERVE_PORT=overruled", "TUOS_SERVE_SMTP="});
  EXPECT_EQ(Served(*this, "").post(token, "/api/rebuild").status, 403);
}

TEST_F(Service, MetricsCountOverdueWorkAndFailedMail) {
  import_one_day();
  ok("member contact CAMIA --email camia@example.com --at 2026-06-26");
  ok("mail start --from billing@market.example --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  const std::string token = make_token(*this, "auditor");
  const Served site(*this, "--at 2026-07-29");
  const auto metrics = [&] { return site.get(token, "/metrics").body; };
  ByName<int> all;
  ByName<int> overdue;
  for (const Record& item : csv("todo --at 2026-07-29")) {
    ++all[item.at("kind")];
    overdue[item.at("kind")] += !item.at("due").empty() && item.at("due") < "2026-07-29" ? 1 : 0;
  }
  ASSERT_GT(overdue["overdue"], 0);
  ASSERT_LT(overdue["mail"], all["mail"]);
  for (const auto& [kind, count] : all) {
    EXPECT_THAT(metrics(), HasSubstr(fmt::format("\ntuos_worklist_items{{kind=\"{}\"}} {}\n", kind, count)));
    EXPECT_THAT(metrics(),
                HasSubstr(fmt::format("\ntuos_worklist_overdue_items{{kind=\"{}\"}} {}\n", kind, overdue[kind])));
  }
  EXPECT_THAT(metrics(), ::testing::AllOf(HasSubstr("\ntuos_mail_waiting 1\n"), HasSubstr("\ntuos_mail_failed 0\n")));
  // This server speaks no SMTP.
  EXPECT_EQ(run("mail send --at 2026-07-29 --smtp-timeout 1 --smtp smtp" + site.origin.substr(4)).status, 3);
  EXPECT_THAT(metrics(), HasSubstr("\ntuos_mail_failed 1\n"));
  ok("mail dismiss CAMIA --reason Courier --at 2026-07-29");
  EXPECT_THAT(metrics(), HasSubstr("\ntuos_mail_failed 0\n"));
  tamper("UPDATE tuos.events SET reason = 'Changed' WHERE type = 'run'");
  EXPECT_THAT(Served(*this, "--keep-after 0").get(token, "/metrics").body,
              ::testing::AllOf(HasSubstr("\ntuos_worklist_up 0\n"), HasSubstr("\ntuos_log_position ")));
}

// A sanitizer has an allocator of its own, and cannot run in a small address space.
#ifndef TUOS_SANITIZE

TEST_F(Service, ACommandThatRunsOutOfMemorySaysSoAndRecordsNothing) {
  ok("init");
  ok("generate --out market");
  const std::int64_t before = head();
  const std::string tuos = std::exchange(program, "prlimit");
  int failures = 0;
  for (int megabytes = 96; head() == before && megabytes < 2000; megabytes += 32) {
    const std::string limited = fmt::format("--core=0 --as={} \"{}\" ", megabytes << 20, tuos);
    // With too little, the system cannot even load the program's libraries.
    if (run(limited + "--version").status != 0) continue;
    const Outcome outcome = run(limited + "import market --threads 3 --at 2026-06-26");
    if (outcome.status == 0) break;
    ++failures;
    EXPECT_EQ(outcome.status, head() == before ? 1 : 6) << megabytes;
    EXPECT_THAT(outcome.err, HasSubstr("error: there is not enough memory")) << megabytes;
  }
  program = tuos;
  EXPECT_GT(failures, 0);
  EXPECT_THAT(ok("import market --at 2026-06-26"), HasSubstr("already in force"));
}

TEST_F(Service, ARequestThatRunsOutOfMemoryIsToldSoAndTheNextIsAnswered) {
  import_one_day();
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--threads 2");
  ASSERT_EQ(site.get(token, "/api/me").status, 200);
  const auto pages = std::stoull(read_file(fmt::format("/proc/{}/statm", site.process())));
  const rlimit limit{pages * getpagesize() + (96 << 20), RLIM_INFINITY};
  ASSERT_EQ(prlimit(site.process(), RLIMIT_AS, &limit, nullptr), 0);
  const auto upload = [&](int count) {
    std::string file = "payment,member,amount,received\n";
    for (int row = 0; row < count; ++row) file += "B-" + std::to_string(row) + ",CAMIA,10,2026-07-20\n";
    return site.post(token, "/api/uploads?name=payments.csv", file);
  };
  const std::int64_t before = head();
  const WebAnswer refused = upload(199'000);
  EXPECT_EQ(refused.status, 503);
  EXPECT_THAT(refused.body, HasSubstr("not enough memory"));
  EXPECT_EQ(head(), before);
  EXPECT_EQ(upload(1).status, 200);
  EXPECT_EQ(head(), before + 1);
}

#endif

}  // namespace
}  // namespace tuos::testing
