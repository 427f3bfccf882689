// A member's own settlement.

#include <cstdlib>
#include <sstream>

#include "tests/own_bill/cooperative.hpp"

namespace tuos::testing {
namespace {

TEST_F(Cooperative, GetsItsOwnLinesAndNothingFromAPartialMarket) {
  load("2026-06-25");
  const Outcome partial = run("settle 2026-06 --day 2026-06-25");
  EXPECT_THAT(partial.err, HasSubstr("use `tuos settle 2026-06 --own`"));
  EXPECT_THAT(fails("settle 2026-06"), HasSubstr("use `tuos settle 2026-06 --own`"));

  // The schedules leave (100 x 4,000 - 102 x 3,600) x 24 = 787,200, of which COOP withdraws 24%. Its line rental is
  // 432 MWh x 400.
  const Outcome own = run("settle 2026-06 --own --format csv");
  EXPECT_EQ(own.out,
            "account,charge,mwh,amount,note\nCOOP,energy,-576.000000000,-2304000.00,\nCOOP,contracts,432.000000000,"
            "1555200.00,\n"
            "COOP,surplus,,188928.00,estimate\nCOOP,line-rental,432.000000000,172800.00,memo\n");
  EXPECT_THAT(own.err, HasSubstr("30 days left out for lack of prices or readings (2026-05-26 to 2026-06-24)"));
  EXPECT_THAT(own.err, HasSubstr("held, released, interest, vat, withholding-tax."));
  // The 144 MWh that it bought at spot cost 748,800.
  for (const char* by : {"month", "day", "interval"})
    EXPECT_EQ(csv(std::string("settle 2026-06 --own --by ") + by).back().at("effective_price"), "5200.0000") << by;
  EXPECT_EQ(csv("settle 2026-06 --own --by interval").size(), 288U);
  EXPECT_THAT(ok("explain 2026-06 COOP --own --interval \"2026-06-25 09:00\""),
              HasSubstr("4000.0000 x (-2.000000000)"));
  EXPECT_THAT(ok("explain 2026-06 COOP --own --charge surplus"), HasSubstr("rounded; an estimate"));
  EXPECT_THAT(fails("explain 2026-06 COOP --own --charge vat"), HasSubstr("needs the whole market"));
  ok("settle 2026-06 --own --out bill.xlsx");
  EXPECT_THAT(ok("reconcile 2026-06 bill.xlsx --own"), HasSubstr("No difference in the 3 lines"));

  load("2026-06-24", slots_per_day, false);
  const Outcome filtered = run("settle 2026-06 --own --format csv");
  EXPECT_THAT(filtered.out, Not(HasSubstr("surplus")));
  EXPECT_THAT(filtered.err, HasSubstr("need the whole market: surplus,"));
}

TEST_F(Cooperative, GetsItsBillSoFar) {
  EXPECT_THAT(fails("settle 2026-06 --own"), HasSubstr("no readings are loaded for 2026-06"));
  load("2026-05-26");
  load("2026-05-27", 100);
  const Outcome open = run("settle 2026-06 --own --at 2026-05-28 --format csv");
  EXPECT_EQ(by_line(parse_csv(open.out)).at("COOP energy"), -230'400'000);
  EXPECT_THAT(open.err, HasSubstr("this is the bill so far: 30 days left out"));
  for (const std::string question : {"settle 2026-06", "explain 2026-06 COOP"})
    EXPECT_THAT(ok(question + " --own --at 2026-05-28"), HasSubstr("This answer stands at 2026-05-28.")) << question;
  // Once a later day is whole, the schedule stands in for the gap, and the line says so.
  load("2026-05-28");
  EXPECT_EQ(csv("settle 2026-06 --own --at 2026-05-29").at(0), (Record{{"account", "COOP"},
                                                                       {"charge", "energy"},
                                                                       {"mwh", "-1728.000000000"},
                                                                       {"amount", "-6912000.00"},
                                                                       {"note", "estimate"}}));
  EXPECT_THAT(fails("settle 2026-06 --own --account COPO"), HasSubstr("unknown account 'COPO'"));
  EXPECT_THAT(fails("settle 2026-06 --own --day 2026-06-26"), HasSubstr("2026-07"));
  fails("settle 2026-06 --by day", 2);
}

/// A day comes to -2,304,000 of energy, 1,555,200 of contracts and 188,928 of surplus. Two are settled, and 29 are
/// left.
TEST_F(Cooperative, ProjectsItsBillAndItsExposureToThePeriodsEnd) {
  load("2026-05-26");
  load("2026-05-27");
  const std::string asked = "settle 2026-06 --own --project --at 2026-05-28";
  EXPECT_EQ(lines(asked).at("COOP energy"), -230'400'000LL * 31);
  EXPECT_EQ(csv(asked).front().at("note"), "projection");

  // Energy and the surplus grow by 1.1 x 0.8 = 0.88, and the contracts by 1.1: 2 + 25.52 days, and 2 + 31.9.
  const std::string changes = " --price-change 10 --load-change -20";
  const Centavos changed = lines(asked + changes);
  EXPECT_EQ(changed.at("COOP energy"), -6'340'608'000);
  EXPECT_EQ(changed.at("COOP contracts"), 5'272'128'000);
  EXPECT_EQ(changed.at("COOP surplus"), 519'929'856);
  EXPECT_THAT(ok(asked + changes), HasSubstr("a projection to 2026-06-25, before tax: 2 days settled, and 29 more like "
                                             "them, with prices 10% higher and load 20% lower."));
  const Record last = csv("exposure COOP --project --at 2026-05-28" + changes).back();
  EXPECT_EQ(last.at("day") + " " + last.at("exposure") + " " + last.at("warning"),
            "2026-06-25 5485501.44 projection: over the limit");

  fails(asked + " --load-change -101", 2);
  fails("settle 2026-06 --own --price-change 10", 2);
  fails("exposure --project", 2);
  load("2026-06-25");
  EXPECT_THAT(fails("settle 2026-06 --own --project --at 2026-06-26"), HasSubstr("nothing to project"));
}

/// 12 MW at 1,000 for the day's first interval earns 1,000, which comes off the 748,800.
TEST_F(Cooperative, ItsExposureCountsItsReserveOnce) {
  load("2026-06-25", slots_per_day, false);
  write("reserve/prices.csv", "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\n2026-06-25 00:05,LUZON,Dr,1000\n");
  write("reserve/own.csv", "node,reserve,interval_end,scheduled_mw,contracted_mw\nCOOP_L1,Dr,2026-06-25 00:05,12,0\n");
  ok("import reserve --at 2026-06-26");
  EXPECT_EQ(csv("exposure COOP --at 2026-07-14").back().at("exposure"), "747800.00");
}

/// The first days of the month, since each account needs a log of its own. TUOS_OWN_DAYS asks for more.
TEST(OwnSettlement, OfEveryGeneratedAccountEqualsItsLinesInTheFullRun) {
  const char* asked = std::getenv("TUOS_OWN_DAYS");
  const std::size_t days = asked == nullptr ? 4 : std::stoul(asked);
  const Office whole;
  whole.ok("generate --out market");
  std::map<std::string, std::string> files = files_below(whole.path("market"));
  std::map<std::string, std::size_t> counts;
  std::erase_if(files, [&](const auto& file) {
    return file.first.find('/') != std::string::npos && ++counts[file.first.substr(0, file.first.find('/'))] > days;
  });
  const std::string last = (day("2026-05-25") + static_cast<int>(days)).text();
  const auto import_for = [&](const Office& office, const std::string& account) {
    for (const auto& [name, text] : files) {
      const bool is_private = name == "nodes.csv" || name.starts_with("readings/") || name.starts_with("contracts/");
      std::string kept;
      std::istringstream rows(text);
      for (std::string row; std::getline(rows, row);) {
        if (is_private && !kept.empty() && row.find(account) == std::string::npos) continue;
        kept += row + (name != "nodes.csv" ? "\n" : kept.empty() ? ",to\n" : "," + last + "\n");
      }
      office.write("in/" + name, kept);
    }
    office.ok("import in --at 2026-06-26");
  };
  import_for(whole, "");
  whole.ok("issue preliminary 2026-06 --at 2026-07-02");
  const Centavos full = whole.lines("statement lines 2026-06-P1");
  const Records accounts = parse_csv(files.at("accounts.csv"));
  ASSERT_EQ(accounts.size(), 12U);
  for (const Record& row : accounts) {
    const std::string& account = row.at("account");
    const Office member;
    import_for(member, account);
    const Centavos own = member.lines("settle 2026-06 --own");
    EXPECT_NE(value_in(own, account + " energy"), 0) << account;
    for (const char* charge : {" energy", " contracts", " line-rental", " market-fee", " market-fee-vat"})
      EXPECT_EQ(value_in(own, account + charge), value_in(full, account + charge)) << account << charge;
    const std::int64_t surplus = value_in(full, account + " surplus");
    const std::int64_t estimate = value_in(own, account + " surplus");
    EXPECT_LT(100 * std::abs(estimate - surplus), std::abs(full.at(account + " energy"))) << account;
    if (asked != nullptr)
      fmt::print("{}: surplus {}, estimated {}\n", account, format_decimal(surplus, 2), format_decimal(estimate, 2));
  }
}

/// The day comes to 2,304,000 less 1,555,200. With no other load in the prices, no surplus is estimated.
TEST_F(Cooperative, StatusAndExposureSpeakToTheMember) {
  load("2026-06-25", slots_per_day, false);
  const std::string status = ok("status --at 2026-07-14");
  for (const char* of_the_operator : {"overdue", "tuos issue", "member project"})
    EXPECT_THAT(status, Not(HasSubstr(of_the_operator)));
  EXPECT_THAT(status, HasSubstr("tuos reconcile 2026-06 FILE --own"));
  const Record payment = csv("todo --member COOP --at 2026-07-14").front();
  EXPECT_EQ(payment.at("kind") + " " + payment.at("amount") + " " + payment.at("due"),
            "payment 748800.00 2026-07-27 15:00");
  EXPECT_EQ(csv("exposure COOP --at 2026-07-14").back().at("exposure"), "748800.00");
  EXPECT_THAT(run("exposure COOP --at 2026-07-14").err, HasSubstr("only one member's data"));
}

}  // namespace
}  // namespace tuos::testing
