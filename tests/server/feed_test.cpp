#include <csignal>
#include <numeric>
#include <sstream>

#include "events/json.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Feed : public ::testing::Test, public Office {
 protected:
  static std::vector<std::int64_t> positions_in(const std::string& lines) {
    std::vector<std::int64_t> positions;
    std::istringstream text(lines);
    for (std::string line; std::getline(text, line);) positions.push_back(Json::parse(line)["position"].integer());
    return positions;
  }

  /// Follows it from `after` to its end, a few events at a time.
  static std::vector<std::int64_t> follow(const Served& site, const std::string& token, std::int64_t& after) {
    std::vector<std::int64_t> positions;
    for (bool more = true; more;) {
      const Json page = Json::parse(site.get(token, fmt::format("/api/feed?limit=7&after={}", after)).body);
      for (const Json& each : page["events"].items()) positions.push_back(each["position"].integer());
      after = page["read_to"].integer();
      more = after < page["position"].integer();
    }
    return positions;
  }
};

TEST_F(Feed, AFollowerGetsEveryEventOnceWhileOthersWrite) {
  import_one_day();
  const std::string auditor = make_token(*this, "auditor");
  const Served site(*this, "--rate 100000");
  const Running following = start("log follow --after 10");
  std::vector<Running> writers;
  for (int i = 0; i < 12; ++i) writers.push_back(start(fmt::format("token create t{} --role auditor", i)));
  std::int64_t after = 10;
  std::vector<std::int64_t> by_route;
  for (const Running& each : writers) {
    EXPECT_EQ(finish(each).status, 0);
    std::ranges::copy(follow(site, auditor, after), std::back_inserter(by_route));
  }
  std::vector<std::int64_t> all(head() - 10);
  std::iota(all.begin(), all.end(), 11);
  EXPECT_EQ(by_route, all);
  wait_until([&] { return std::ranges::count(read_file(following.output + ".out"), '\n') == std::ssize(all); });
  kill(following.process, SIGTERM);
  EXPECT_EQ(positions_in(finish(following).out), all);
  EXPECT_EQ(positions_in(ok("log follow --once --type token")).size(), 13U);
  EXPECT_THAT(ok("log follow --once --type readings --values"), HasSubstr(R"("interval_end":"2026-06-25 00:05")"));
  fails("log follow --once --after 99999", 2);
}

TEST_F(Feed, AMemberGetsWhatItMayOpenAndHearsOfItsWithdrawal) {
  bill_one_day();
  correct_camia("-9", "2026-07-14");
  write("other.csv", "node,interval_end,mwh\n06HABAGAT_T1L1,2026-06-25 00:05,-7\n");
  ok("import other.csv --reason Test --at 2026-07-14");
  ok("withdraw --file other.csv --reason Slip --at 2026-07-15");
  const std::int64_t anothers = head();
  ok("withdraw --file camia.csv --reason Slip --at 2026-07-15");
  const std::int64_t own = head();
  const std::string member = make_token(*this, "member", "CAMIA");
  const Served site(*this, "--rate 100000");
  std::vector<std::int64_t> may_open;
  for (std::int64_t position = 1; position <= head(); ++position) {
    if (site.get(member, fmt::format("/api/event?position={}", position)).status == 200) may_open.push_back(position);
  }
  std::int64_t after = 0;
  EXPECT_EQ(follow(site, member, after), may_open);
  EXPECT_THAT(may_open, ::testing::AllOf(::testing::Contains(own), Not(::testing::Contains(anothers))));
}

}  // namespace
}  // namespace tuos::testing
