#pragma once

#include "tests/support/flat_market.hpp"

namespace tuos::testing {

/// The flat market on 25 June, with Ana and Ben, and two approvers.
class TwoPersons : public FlatMarket {
 public:
  TwoPersons() {
    trade("2026-06-25");
    for (const char* name : {"ana", "ben"})
      tokens[name] = csv(fmt::format("token create {} --role operator", name)).at(0).at("token");
    ok(importing("parameter,value,from\napprovers,2,2025-01-01\n", "2026-06-26"));
    setting = head();
  }

  void be(const char* name) { environment = {"TUOS_DB=" + url(), "TUOS_TOKEN=" + tokens[name]}; }

  /// The command must record its proposal and nothing else. Returns the proposal's number.
  std::string propose(const std::string& command) const {
    const std::int64_t before = head();
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 5) << command << "\n" << outcome.err;
    EXPECT_THAT(outcome.err, Not(HasSubstr("error:")));
    EXPECT_EQ(head(), before + 1) << command;
    return std::to_string(head());
  }

  /// Ana proposes and Ben approves. Returns the proposal's number.
  std::string approved(const std::string& command) {
    be("ana");
    std::string proposal = propose(command);
    be("ben");
    ok("approve " + proposal);
    be("ana");
    return proposal;
  }

  void by_both(const std::string& command) {
    approved(command);
    ok(command);
  }

  const std::string issue = "issue final 2026-06 --at 2026-07-13";
  std::map<std::string, std::string> tokens;
  std::int64_t setting = 0;
};

}  // namespace tuos::testing
