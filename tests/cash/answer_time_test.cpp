// Every answer that depends on a time says which.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// June is billed on 13 July. CAPIZ pays its 806,400 on 27 July, and DAGAT 1,000 of its debt on 10 September.
class AnswerTime : public FlatMarket {
 public:
  AnswerTime() {
    bill_june();
    pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
    pay("B-2", "DAGAT", "1000", "2026-09-10 10:00");
  }

  static constexpr std::array of_the_ledger{"ledger balances", "ledger ageing", "ledger history DAGAT",
                                            "ledger debtors",  "ledger held",   "ledger trial"};
  static constexpr std::array on_the_books{"prudential", "prudential DAGAT", "exposure", "exposure DAGAT", "notices"};
};

TEST_F(AnswerTime, EachQuestionBeginsWithItsTime) {
  const auto expect = [&](const std::string& question, const std::string& time) {
    const Outcome answer = run(question + " --at \"2026-09-15 09:30\"");
    EXPECT_THAT(answer.out, ::testing::StartsWith("This answer stands at " + time)) << question << answer.err;
    EXPECT_THAT(answer.err, Not(HasSubstr("moved on"))) << question;
  };
  for (const char* question : of_the_ledger) expect(question, "2026-09-15 09:30.");
  for (const char* question : on_the_books) expect(question, "2026-09-15 09:30.");
  expect("status", "2026-09-15 09:30,");
  expect("payout 2026-06-F --dry-run", "2026-09-15 09:30.");
  for (const char* question : {"security list", "register accounts", "register nodes", "register parameters",
                               "claim list", "must-run list 2026-06", "check 2026-06"})
    expect(question, "2026-09-15.");
  expect("register nodes --day 2026-06-25", "2026-06-25.");
  expect("offers show \"2026-06-25 18:05\"", "2026-06-25 18:05.");
  expect("token list", fmt::format("log position {}.", head()));
}

TEST_F(AnswerTime, BooksThatHaveMovedOnSaySoAlsoToScripts) {
  const std::string july = " --at \"2026-07-31 12:00\"";
  const std::string moved = "have moved on to their last record, of 2026-09-10 10:00";
  for (const std::string question : of_the_ledger) {
    EXPECT_THAT(ok(question + july), HasSubstr("This answer stands at 2026-09-10 10:00.")) << question;
    const Outcome rows = run(question + july + " --format csv");
    EXPECT_THAT(rows.err, ::testing::AllOf(HasSubstr(moved), HasSubstr("use --on '2026-07-31 12:00'"))) << question;
    EXPECT_THAT(rows.out, Not(HasSubstr("stands"))) << question;
  }
  for (const std::string question : on_the_books) {
    EXPECT_THAT(run(question + july + " --format json").err,
                ::testing::AllOf(HasSubstr(moved), HasSubstr("`tuos ledger balances --on '2026-07-31 12:00'`")))
        << question;
  }
  const Outcome journal = run("ledger journal --format csv" + july);
  EXPECT_THAT(journal.err, ::testing::AllOf(HasSubstr(moved), HasSubstr("This answer stands at 2026-09-10 10:00.")));
  EXPECT_THAT(journal.out, Not(HasSubstr("stands")));
}

TEST_F(AnswerTime, TheAdviceGivesTheBooksAsTheyStood) {
  EXPECT_THAT(ok("ledger history DAGAT --at \"2026-07-31 12:00\""), HasSubstr("B-2"));
  const Outcome then = run("ledger history DAGAT --on \"2026-07-31 12:00\"");
  EXPECT_THAT(then.out, ::testing::AllOf(HasSubstr("This answer stands at 2026-07-31 12:00."),
                                         HasSubstr("DAGAT stands at PHP -483,840.00"), Not(HasSubstr("B-2"))));
  EXPECT_EQ(then.err, "");
}

}  // namespace
}  // namespace tuos::testing
