// The outbox, against a real SMTP server.

#include <csignal>
#include <filesystem>
#include <sstream>

#include "events/json.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/scenario_files.hpp"
#include "tests/support/served.hpp"
#include "tools/io/documents/address.hpp"

namespace tuos::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class Mail : public ::testing::Test, public Office {
 protected:
  void TearDown() override { stop_server(); }

  void start_server(const std::string& certificate_and_key = "") {
    make_folder(path("box"));
    const std::string tuos = std::exchange(program, "/usr/bin/python3");
    server_ = start(fmt::format("\"{}\" box {}", source_path("tests/mail/smtp_server.py"), certificate_and_key));
    program = tuos;
    smtp = "--smtp smtp://billing@127.0.0.1:" + await_line(server_->output + ".out", "port ");
    if (certificate_and_key.empty()) smtp.erase(smtp.find("billing@"), 8);
  }

  void stop_server() {
    if (!server_) return;
    kill(server_->process, SIGKILL);
    wait_for_process(std::exchange(server_, std::nullopt).value().process);
  }

  void open_office() {
    import_one_day();
    write("contacts.csv",
          "contact_of,email,name\nCAMIA,camia@example.com,Ana\nGABI,gabi@example.com,\nGABI,gabi2@example.com,\n");
    ok("import contacts.csv --at 2026-06-26");
    ok("mail start --from billing@market.example --site https://market.example/ --at 2026-06-26");
  }

  /// Those that came since it was last asked.
  Records mails() {
    Records all;
    std::istringstream lines(read("box/mails"));
    for (std::string line; std::getline(lines, line);) {
      const Json mail = Json::parse(line);
      Record& record = all.emplace_back();
      for (const std::string& name : mail.names()) record[name] = mail[name].text();
    }
    return {all.begin() + std::exchange(taken_, std::ssize(all)), all.end()};
  }

  Records send(const std::string& at) {
    ok(fmt::format("mail send {} --at \"{}\"", smtp, at));
    return mails();
  }

  static std::vector<std::string> column(const Records& rows, const std::string& name) {
    std::vector<std::string> values;
    for (const Record& row : rows) values.push_back(row.at(name));
    return values;
  }

  std::string text_of_pdf(const std::string& name) {
    const std::string tuos = std::exchange(program, "pdftotext");
    std::string text = ok("-layout " + name + " -");
    program = tuos;
    return text;
  }

  std::string smtp;

 private:
  std::optional<Running> server_;
  std::ptrdiff_t taken_ = 0;
};

TEST_F(Mail, EachMemberGetsItsOwnStatementOnceAndNobodyElses) {
  start_server();
  import_one_day();
  ok("member contact CAMIA --email camia@example.com --at 2026-06-26");
  ok("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_THAT(fails("mail send " + smtp), HasSubstr("mail is not turned on"));
  open_office();
  ok("issue final 2026-06 --at 2026-07-13");
  ok("member contact HABAGAT --email habagat@example.com --at 2026-07-13");
  EXPECT_THAT(ok("mail send --dry-run " + smtp), HasSubstr("gabi2@example.com"));
  ok("replay");
  EXPECT_THAT(mails(), IsEmpty());

  const Records sent = send("2026-07-13 11:00");
  ASSERT_THAT(column(sent, "to"), ElementsAre("camia@example.com", "gabi2@example.com", "gabi@example.com"));
  ok("statement export 2026-06-F --out out --no-supporting-data");
  for (const auto& [mail, member, other] : {std::tuple(sent[0], "CAMIA", "GABI"), {sent[2], "GABI", "CAMIA"}}) {
    EXPECT_EQ(mail.at("subject"), fmt::format("Your final statement 2026-06-F ({})", member));
    EXPECT_EQ(mail.at("date"), "Mon, 13 Jul 2026 11:00:00 +0800");
    EXPECT_EQ(read("box/" + mail.at("files")), read(fmt::format("out/{}/statement.pdf", member)));
    const std::string total = csv(fmt::format("statement lines 2026-06-F --account {}", member)).back().at("amount");
    EXPECT_THAT(mail.at("text"),
                ::testing::AllOf(HasSubstr("You pay PHP " + group_thousands(total.substr(1))),
                                 HasSubstr("https://market.example/statements?run=2026-06-F"), Not(HasSubstr(other))));
  }
  EXPECT_THAT(send("2026-07-13 12:00"), IsEmpty());
  ok("withdraw --run 2026-06-F --reason \"Wrong prices\" --at 2026-07-14");
  EXPECT_THAT(send("2026-07-14 12:00").at(0).at("text"),
              HasSubstr("We have withdrawn 2026-06-F, and nothing is payable on it"));
  ok("replay");
  ok("verify");
}

TEST_F(Mail, AMembersTextStaysTextAndEachDecisionHasItsLetter) {
  start_server();
  open_office();
  write("name.csv", "account,name,category\nCAMIA,Niño Light,customer\n");
  write("declared.csv", hourly_declaration("01AGILA_G01", "CAMIA", "7.7"));
  ok("import name.csv declared.csv --at 2026-06-26");
  EXPECT_THAT(send("2026-06-26 10:00").at(0).at("text"), ::testing::ContainsRegex("2026-06-25 +AGILA +CAMIA +184.8"));
  ok("issue final 2026-06 --at 2026-07-13");
  send("2026-07-13 10:00");
  for (const char* address : {"a@example.com>", "a@example.com,b@example.com", "\"a b@example.com\"", "nobody"})
    fails(fmt::format("member contact CAMIA --email {}", address), 2);
  write("bad.csv", "contact_of,email\nCAMIA,\"a@example.com\r\nBcc: b@example.com\"\n");
  EXPECT_THAT(fails("import bad.csv"), HasSubstr("bad.csv, line 2, column email"));

  const std::string id = "Ñ=?x?=Bcc:b@example.com";
  const std::string token = make_token(*this, "operator");
  const std::string words = "High\r\n.\r\nRCPT TO:<b@example.com>\r\nBcc: b@example.com";
  ASSERT_EQ(
      Served(*this, "--at 2026-07-14")
          .post(token,
                "/api" + address_of("/dispute/open",
                                    {{"dispute", id}, {"period", "2026-06"}, {"account", "CAMIA"}, {"reason", words}}))
          .status,
      200);
  ok("dispute decide " + id + " --reject --reason \"The meter passed\" --at 2026-07-15");
  ok("member exempt CAMIA --reason Seller --at 2026-07-15");
  ok("member unexempt CAMIA --reason \"It buys\" --at 2026-07-16");
  const Records sent = send("2026-07-16 10:00");
  ASSERT_THAT(column(sent, "to"), ElementsAre("camia@example.com", "camia@example.com"));
  EXPECT_EQ(sent[0].at("subject"), "Decision on your notice of error " + id + " (CAMIA)");
  EXPECT_EQ(sent[0].at("headers"), "Auto-Submitted Content-Type Date From Message-ID Mime-Version Subject To");
  const std::string energy = group_thousands(csv("statement lines 2026-06-F --account CAMIA").at(0).at("amount"));
  EXPECT_THAT(text_of_pdf("box/" + sent[0].at("files")),
              ::testing::AllOf(HasSubstr("Niño Light"), HasSubstr("The meter passed"), HasSubstr(energy)));
  EXPECT_THAT(text_of_pdf("box/" + sent[1].at("files")),
              ::testing::AllOf(HasSubstr("3.15.2.3"), HasSubstr("It buys"), HasSubstr("Niño Light")));
  EXPECT_THAT(column(csv("letters CAMIA --out letters"), "received"), ElementsAre("2026-07-16", "2026-07-16"));
  EXPECT_EQ(files_below(path("letters")).size(), 2U);
}

TEST_F(Mail, AStatementsLetterAsksOnlyForWhatIsNotPrepaid) {
  start_server();
  open_office();
  write("paid.csv", "payment,member,amount,received\nP-1,CAMIA,1000,2026-07-01 10:00\n");
  ok("import paid.csv --at 2026-07-01");
  ok("issue final 2026-06 --at 2026-07-13");
  const std::int64_t total = centavos(csv("statement lines 2026-06-F --account CAMIA").back().at("amount"));
  EXPECT_THAT(
      send("2026-07-13 11:00").at(0).at("text"),
      ::testing::AllOf(HasSubstr("You pay " + pesos(Money{-total - 1'000'00})), HasSubstr("has met PHP 1,000.00")));
}

TEST_F(Mail, ADecisionOnAClaimHasItsFigures) {
  copy_scenario(*this, "claim-amounts");
  ok("import given --at 2026-05-26");
  ok("claim file C-1 --node 02BAGWIS_G01 --kind intervention --from \"2026-05-21 14:05\" --to \"2026-05-21 15:00\" "
     "--fuel 260113.77 --om 11209.31 --at 2026-05-28");
  ok("claim complete C-1 --at 2026-05-29");
  ok("claim approve C-1 --amount 41000.07 --reason \"Part is unsupported\" --at 2026-06-05");
  const Record letter = csv("letters --out letters").at(0);
  EXPECT_EQ(letter.at("member"), "BAGWIS");
  EXPECT_THAT(text_of_pdf(letter.at("file")),
              ::testing::AllOf(HasSubstr("PHP 41,000.07"), HasSubstr("260,113.77"), HasSubstr("billed in 2026-07"),
                               HasSubstr("Part is unsupported")));
}

TEST_F(Mail, ARefusedAddressIsOnTheWorklistUntilItIsMendedOrTheLetterGoesAnotherWay) {
  start_server();
  open_office();
  ok("issue final 2026-06 --at 2026-07-13");
  const auto mail_work = [&] {
    Records items = csv("todo --at 2026-07-14");
    std::erase_if(items, [](const Record& each) { return each.at("kind") != "mail"; });
    return column(items, "subject");
  };
  EXPECT_THAT(mail_work(), ElementsAre("3 emails", "5 members"));
  write("box/refuse", "camia@example.com gabi2@example.com");
  EXPECT_EQ(run("mail send --at 2026-07-13 " + smtp).status, 3);
  EXPECT_THAT(column(mails(), "to"), ElementsAre("gabi@example.com"));
  EXPECT_THAT(fails("mail send --at 2026-07-13 " + smtp, 3), HasSubstr("550 No such mailbox"));
  EXPECT_THAT(mail_work(), ElementsAre("CAMIA", "GABI", "5 members"));
  ok("member contact CAMIA --email camia@example.com --end --at 2026-07-14");
  EXPECT_EQ(csv("mail list").at(0).at("detail"), "the member has no contact");
  ok("member contact CAMIA --email new@example.com --at 2026-07-14");
  ok("mail dismiss GABI --reason Courier --at 2026-07-14");
  EXPECT_THAT(column(send("2026-07-14 10:00"), "to"), ElementsAre("new@example.com"));
  EXPECT_THAT(mail_work(), ElementsAre("5 members"));
}

TEST_F(Mail, AServerThatHangsOrIsGoneDelaysTheMailAndACrashLosesNone) {
  start_server();
  open_office();
  ok("issue final 2026-06 --at 2026-07-13");
  write("box/hang", "");
  EXPECT_THAT(run("mail send --smtp-timeout 1 --at 2026-07-13 " + smtp).out, HasSubstr("did not answer within 1 s"));
  EXPECT_EQ(run("mail send --at 2026-07-13 --smtp smtp://127.0.0.1:" + free_port()).status, 3);
  EXPECT_THAT(column(csv("mail list"), "state"), ElementsAre("failed", "waiting", "waiting"));

  // The server keeps the first mail, and Tuos dies before it hears so.
  write("box/hang-after", "");
  std::filesystem::remove(path("box/hang"));
  Served site(*this, "--at 2026-07-13 " + smtp);
  wait_until([&] { return !read("box/mails").empty(); });
  EXPECT_THAT(ok("mail send --at 2026-07-13 " + smtp), HasSubstr("Another process is sending"));
  EXPECT_EQ(fetch(site.origin, "GET", "/health").status, 200);
  site.crash();
  std::filesystem::remove(path("box/hang-after"));
  write("box/refuse", "gabi@example.com");
  const Served again(*this, "--at 2026-07-13 " + smtp);
  wait_until([&] { return again.log().find("550 No such mailbox") != std::string::npos; });
  std::filesystem::remove(path("box/refuse"));
  wait_until([&] { return csv("mail list").empty(); });
  const Records sent = mails();
  ASSERT_THAT(column(sent, "to"),
              ElementsAre("camia@example.com", "camia@example.com", "gabi2@example.com", "gabi@example.com"));
  EXPECT_EQ(sent[0].at("id"), sent[1].at("id"));
  EXPECT_NE(sent[2].at("id"), sent[3].at("id"));
}

TEST_F(Mail, StartTlsNeedsACertificateThatIsTrustedAndThePassword) {
  const std::string tuos = std::exchange(program, "openssl");
  ok("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1 -addext "
     "subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem");
  program = tuos;
  start_server("cert.pem key.pem");
  open_office();
  ok("issue final 2026-06 --at 2026-07-13");
  fails("mail send --smtp https://127.0.0.1", 2);
  environment.emplace_back("TUOS_SMTP_PASSWORD=wrong");
  EXPECT_THAT(run("mail send " + smtp).out, HasSubstr("certificate"));
  smtp += " --smtp-ca cert.pem";
  EXPECT_THAT(run("mail send " + smtp).out, HasSubstr("535"));
  environment.back() = "TUOS_SMTP_PASSWORD=secret";
  EXPECT_THAT(column(send("2026-07-13"), "secure"), ElementsAre("yes", "yes", "yes"));
  ok("log export --out log");
  EXPECT_THAT(read("log"), Not(HasSubstr("secret")));
}

TEST_F(Mail, ARestoredCopyAndAStandbySendNothing) {
  start_server();
  open_office();
  ok("issue final 2026-06 --at 2026-07-13");
  ok("log export --out log");
  const LoopbackServer primary;
  const LoopbackServer standby(&primary);
  environment = {"TUOS_DB=" + primary.url()};
  ok("log restore log");
  EXPECT_THAT(run("mail send " + smtp).err, HasSubstr("of which this is a copy"));
  EXPECT_THAT(run("mail start --from billing@market.example").err, HasSubstr("3 waiting emails would be sent"));
  environment = {"TUOS_DB=" + standby.url()};
  wait_until([&] {
    return run("mail list").out.find("camia@example.com") != std::string::npos &&
           csv("log list --type mail-setting").size() == 2;
  });
  EXPECT_EQ(run("mail send " + smtp).status, 4);
  EXPECT_EQ(run("serve --read-only " + smtp).status, 2);
  EXPECT_THAT(mails(), IsEmpty());
  standby.sql("SELECT pg_promote()");
  EXPECT_EQ(send("2026-07-14").size(), 3U);
}

TEST_F(Mail, WindowsRunFromTheRecordedDelivery) {
  start_server();
  open_office();
  ok("issue preliminary 2026-06 --at 2026-07-02");
  // Three working days from Friday 3 July end on the 8th. Emailed after 16:00 on Monday, it is received on Tuesday.
  EXPECT_EQ(csv("notices --issue --member CAMIA --kind margin-call --at 2026-07-03").at(0).at("due"), "2026-07-08");
  const std::string letter = send("2026-07-06 16:30").back().at("text");
  EXPECT_THAT(letter, ::testing::AllOf(HasSubstr("Camia Power"), HasSubstr("The figures behind it")));
  EXPECT_EQ(csv("notices --all").at(0).at("due"), "2026-07-10");

  // Five months from 13 July would end on 13 December, and six from 21 December on 21 June.
  ok("issue final 2026-06 --at 2026-07-13");
  send("2026-07-20 09:00");
  EXPECT_THAT(fails("dispute open D-1 --period 2026-06 --account HABAGAT --reason High --at 2026-12-14"),
              HasSubstr("was 2026-12-13"));
  EXPECT_THAT(fails("dispute open D-1 --period 2026-06 --account CAMIA --reason High --at 2026-12-21"),
              HasSubstr("was 2026-12-20"));
  ok("dispute open D-1 --period 2026-06 --account CAMIA --reason High --at 2026-12-20");
  ok("dispute decide D-1 --reject --reason No --at 2026-12-21");
  send("2026-12-23 09:00");
  EXPECT_THAT(ok("dispute show D-1"), HasSubstr("disputing the decision is 2027-06-23"));
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
