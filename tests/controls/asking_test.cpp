// Cautions where there is a person to ask: at a terminal, and on the site.

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "tests/server/browser.hpp"
#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// The program on a pseudo-terminal of its own.
class Terminal {
 public:
  Terminal(const Office& office, std::vector<std::string> words)
      : keyboard_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), "a terminal") {
    if (grantpt(keyboard_.descriptor()) != 0 || unlockpt(keyboard_.descriptor()) != 0)
      throw std::runtime_error("no terminal can be had");
    const File screen(ptsname(keyboard_.descriptor()), O_RDWR | O_NOCTTY);
    const int its = screen.descriptor();
    words.insert(words.begin(), office.program);
    process_ = start_process({.command = words,
                              .environment = office.environment,
                              .descriptors = {{0, its}, {1, its}, {2, its}},
                              .folder = office.folder});
  }

  /// What it shows up to its next question, or its end.
  std::string shown() const {
    constexpr int timeout_ms = 120'000;
    std::string text;
    std::array<char, 512> bytes{};
    pollfd waiting{keyboard_.descriptor(), POLLIN, 0};
    while (!text.ends_with("[y/N] ") && poll(&waiting, 1, timeout_ms) > 0) {
      const ssize_t count = ::read(waiting.fd, bytes.data(), bytes.size());
      if (count <= 0) break;
      text.append(bytes.data(), count);
    }
    return text;
  }

  std::string answer(const std::string& keys) const {
    EXPECT_EQ(::write(keyboard_.descriptor(), keys.data(), keys.size()), std::ssize(keys));
    return shown();
  }

  int status() const { return wait_for_process(process_); }

 private:
  File keyboard_;
  pid_t process_ = 0;
};

class Asking : public FlatMarket {
 public:
  Asking() {
    trade("2026-06-25");
    write("estimate.csv", "node,interval_end,mwh,estimated\nL-CAPIZ,2026-06-25 12:00,-3,yes\n");
  }

  std::int64_t energy() const { return lines("settle 2026-06").at("CAPIZ energy"); }

  const std::vector<std::string> estimating{"import", "estimate.csv", "--at", "2026-06-27"};
};

TEST_F(Asking, ATerminalShowsTheCautionAndRecordsNothingWithoutAYes) {
  const std::int64_t before = head();
  for (const char* keys : {"n\n", "\n", "yesterday\n", "\x04"}) {
    const Terminal terminal(*this, estimating);
    EXPECT_THAT(terminal.shown(), HasSubstr("caution: estimate.csv, line 2: an estimate replaces the actual reading"));
    EXPECT_THAT(terminal.answer(keys), HasSubstr("nothing was recorded"));
    EXPECT_EQ(terminal.status(), 1);
    EXPECT_EQ(head(), before);
  }
  const Terminal terminal(*this, estimating);
  EXPECT_THAT(terminal.shown(), HasSubstr("Go on anyway?"));
  EXPECT_THAT(terminal.answer("Y\n"), HasSubstr("Recorded 1 event"));
  EXPECT_EQ(terminal.status(), 0);
  EXPECT_EQ(energy(), -720'500'00);
}

TEST_F(Asking, OthersCanWriteMeanwhileAndAYesCoversOnlyWhatWasShown) {
  const Terminal terminal(*this, estimating);
  terminal.shown();
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-2\n", "2026-06-27"));
  EXPECT_THAT(terminal.answer("y\n"), HasSubstr(fmt::format("(event {})", head())));
  terminal.answer("n\n");
  EXPECT_EQ(terminal.status(), 1);
  EXPECT_EQ(energy(), -719'500'00);
}

TEST_F(Asking, TheFlagAnswersBeforehand) {
  std::vector<std::string> words = estimating;
  words.emplace_back("--yes");
  const Terminal terminal(*this, words);
  const std::string shown = terminal.shown();
  EXPECT_THAT(shown, HasSubstr("an estimate replaces"));
  ASSERT_THAT(shown, Not(HasSubstr("Go on anyway?")));
  EXPECT_EQ(terminal.status(), 0);
}

TEST_F(Asking, APageNeedsAYes) {
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-06-27");
  const Browser browser(*this);
  browser.open(site.origin);
  browser.type("token", token);
  browser.follow("Sign in");
  browser.follow("Upload");
  browser.type("file", path("estimate.csv"));
  browser.follow("Review");
  EXPECT_THAT(browser.text(), HasSubstr("an estimate replaces the actual reading"));
  EXPECT_EQ(energy(), -720'000'00);
  browser.follow(browser.evaluate("document.querySelector('form.confirm button').textContent"));
  EXPECT_THAT(browser.text(), HasSubstr("Received, and recorded"));
  EXPECT_EQ(energy(), -720'500'00);
}

TEST_F(Asking, TheApiWarnsAndUnderEnforcedControlsNeedsAnOverride) {
  const std::string token = make_token(*this, "operator");
  const Served site(*this, "--at 2026-06-27");
  const WebAnswer warned = site.post(token, "/api/uploads?name=a.csv", read("estimate.csv"));
  EXPECT_EQ(warned.status, 200);
  EXPECT_THAT(warned.body, HasSubstr("an estimate replaces"));
  ok(importing("parameter,value,from\ncontrols,enforced,2025-01-01\n", "2026-06-01"));
  const std::string other = "node,interval_end,mwh,estimated\nL-CAPIZ,2026-06-25 13:00,-3,yes\n";
  EXPECT_THAT(site.post(token, "/api/uploads?name=b.csv", other).body, HasSubstr("controls are enforced"));
  EXPECT_EQ(energy(), -720'500'00);
  EXPECT_EQ(site.post(token, "/api/uploads?name=b.csv&override=Faulty", other).status, 200);
  EXPECT_EQ(cells("proposals", {"done_by", "override_reason"}), "token operator Faulty");
}

TEST_F(Asking, TheSameBytesAgainChangeNothingOnTheSite) {
  const std::string token = make_token(*this, "member", "ALON");
  const std::string first = hourly_declaration("G-ALON", "CAPIZ", "12");
  const auto contracts = [&] { return lines("settle 2026-06").at("CAPIZ contracts"); };
  {
    const Served site(*this, "--at \"2026-06-26 09:00\"");
    site.post(token, "/api/uploads?name=a.csv", first);
    site.post(token, "/api/uploads?name=b.csv", hourly_declaration("G-ALON", "CAPIZ", "6"));
    const WebAnswer again = site.post(token, "/api/uploads?name=c.csv", first);
    EXPECT_EQ(again.rows().at(0).at("events"), "0");
    EXPECT_THAT(again.body, HasSubstr("The corrections stand"));
    EXPECT_EQ(contracts(), 144'000'00);
    site.post(token, "/api/uploads?name=c.csv&override=Meant", first);
    EXPECT_EQ(contracts(), 288'000'00);
  }
  const Served after_the_deadline(*this, "--at 2026-07-05");
  EXPECT_EQ(after_the_deadline.post(token, "/api/uploads?name=a.csv", first).rows().at(0).at("events"), "0");
}

}  // namespace
}  // namespace tuos::testing
