#include "domain/text.hpp"
#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

/// A generated month, in which one slip is planted at a time. The seed picks the month, the day and the victim.
class PlantedSlip : public ::testing::TestWithParam<int>, public Office {
 public:
  PlantedSlip() : random{static_cast<std::uint64_t>(GetParam())} {
    ok(fmt::format("generate --out month --seed {}", GetParam()));
    ok("import month --at 2026-06-26");
  }

  static std::string file_of(const std::string& kind, Date date) {
    std::string digits = date.text();
    std::erase(digits, '-');
    return fmt::format("month/{0}/{0}_{1}.csv", kind, digits);
  }

  Records rows_where(const std::string& file, const std::string& column, const std::string& value) const {
    Records rows = parse_csv(read(file));
    std::erase_if(rows, [&](const Record& row) { return row.at(column) != value; });
    return rows;
  }

  static Records times(Records rows, int factor) {
    for (Record& row : rows) {
      std::string& mwh = row["mwh"];
      const std::size_t point = mwh.find('.');
      const int decimals = point == std::string::npos ? 0 : static_cast<int>(mwh.size() - point - 1);
      std::erase(mwh, '.');
      mwh = format_decimal(Wide{std::stoll(mwh)} * factor, decimals);
    }
    return rows;
  }

  const Record& one_of(const Records& rows) { return rows.at(random.between(0, std::ssize(rows) - 1)); }

  /// Imports the rows as `slip.csv`, and withdraws them after the check. Returns the findings, one to a line.
  std::string findings_with(const Records& rows) const {
    std::vector<std::string> names;
    for (const auto& cell : rows.at(0)) names.push_back(cell.first);
    std::string text = joined(names, ",") + "\n";
    for (const Record& row : rows) {
      for (const std::string& name : names) text += row.at(name) + (name == names.back() ? "\n" : ",");
    }
    write("slip.csv", text);
    const std::int64_t batch = head() + 1;
    ok("import slip.csv --at 2026-06-27");
    const std::string found = fails("check 2026-06", 3);
    ok(fmt::format("withdraw --batch {} --reason Slip --at 2026-06-27", batch));
    return found;
  }

  /// The line of the first finding.
  static std::string largest(const std::string& findings) {
    const std::size_t start = findings.find("\n1. ") + 1;
    return findings.substr(start, findings.find('\n', start) - start);
  }

  Random random;
};

TEST_P(PlantedSlip, IsFoundAndNamed) {
  EXPECT_THAT(ok("check 2026-06"), HasSubstr("No finding in 31 days"));
  const Date date = day("2026-06-01") + static_cast<int>(random.between(0, 10));
  const std::string readings = file_of("readings", date);
  for (const int factor : {1000, -1}) {
    const std::string node = one_of(parse_csv(read("month/nodes.csv"))).at("node");
    const std::string first = largest(findings_with(times(rows_where(readings, "node", node), factor)));
    for (const std::string& part : {node, date.text(), std::string("slip.csv")})
      EXPECT_THAT(first, HasSubstr(part)) << factor;
  }

  Record plant = one_of(rows_where("month/nodes.csv", "kind", "generator"));
  plant["kind"] = "retired";
  EXPECT_THAT(findings_with({plant}), HasSubstr("no-owner, " + plant.at("node") + ": it is scheduled on 31 days"));

  Records moved = parse_csv(read(readings));
  for (Record& row : moved) {
    std::string& end = row["interval_end"];
    end = (day(end.substr(0, 10).c_str()) + 7).text() + end.substr(10);
  }
  const std::string repeated = largest(findings_with(moved));
  EXPECT_THAT(repeated, HasSubstr(fmt::format("repeated-day, {} and {}", date.text(), (date + 7).text())));
  EXPECT_THAT(repeated, HasSubstr("slip.csv"));

  const std::string contracts = file_of("contracts", date);
  const Record contract = one_of(parse_csv(read(contracts)));
  Records pair = rows_where(contracts, "buyer", contract.at("buyer"));
  std::erase_if(pair, [&](const Record& row) { return row.at("seller") != contract.at("seller"); });
  const std::string doubled = largest(findings_with(times(pair, 2)));
  EXPECT_THAT(doubled, HasSubstr(fmt::format("contract, {} to {}", contract.at("seller"), contract.at("buyer"))));
  EXPECT_THAT(doubled, HasSubstr("on " + date.text()));
  ok("check 2026-06");
}

INSTANTIATE_TEST_SUITE_P(Seeds, PlantedSlip, ::testing::Values(1, 2, 3));

class Review : public FlatMarket {
 public:
  /// The same reading in each interval of a day.
  void read_all_day(const char* node, const char* date, const char* mwh) const {
    std::string text = "node,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot)
      text += fmt::format("{},{},{}\n", node, Interval{day(date), slot}.text(), mwh);
    ok(importing(text, (day(date) + 2).text()));
  }

  /// "check subject" of each finding, in order.
  std::string found(const std::string& period) const {
    std::vector<std::string> names;
    for (const Record& row : parse_csv(run("check --format csv " + period).out))
      names.push_back(row.at("check") + " " + row.at("subject"));
    return joined(names, "; ");
  }
};

TEST_F(Review, KilowattHoursAreRaisedByCheckStatusAndIssue) {
  trade("2026-06-25");
  EXPECT_THAT(ok("status 2026-06 --at 2026-06-30"), HasSubstr("the data is complete"));
  read_all_day("L-DAGAT", "2026-06-25", "-1500");
  const std::string report = fails("check 2026-06", 3);
  const std::string culprit = fmt::format(
      "L-DAGAT on 2026-06-25 read -432,000.000 MWh against -432.000 MWh scheduled (event {}, given.csv)", head());
  EXPECT_THAT(report, HasSubstr("1,152.000 MWh was injected and 432,720.000 MWh withdrawn"));
  EXPECT_THAT(report, HasSubstr("surplus, 2026-06: it is PHP 431,568,000.00"));
  EXPECT_THAT(report, HasSubstr("region-balance, LUZON 2026-06-25"));
  EXPECT_THAT(report, HasSubstr(culprit));
  const std::string status = ok("status 2026-06 --at 2026-06-30");
  EXPECT_THAT(status, HasSubstr("tuos check 2026-06"));
  EXPECT_THAT(status, Not(HasSubstr("the data is complete")));

  const std::string issue = "issue final 2026-06 --at 2026-07-13";
  const std::string dry = fails(issue + " --dry-run", 0);
  for (const std::string& part : {culprit, std::string("432,720,000.00"), std::string("nothing was recorded")})
    EXPECT_THAT(dry, HasSubstr(part));
  EXPECT_THAT(run("issue preliminary 2026-06 --at 2026-07-02").err, HasSubstr(culprit));
  ok(importing("parameter,value,from\ncontrols,enforced,2025-01-01\n", "2026-06-01"));
  EXPECT_THAT(fails(issue), HasSubstr(culprit));
  ok(issue + " --override \"It is right\"");
  ok("replay 2026-06-F");
}

TEST_F(Review, ItsLimitsAreParameters) {
  trade("2026-06-25");
  read_all_day("L-DAGAT", "2026-06-25", "-1.26");  // Losses are 0.24 in 4, or just 6%.
  EXPECT_EQ(found("2026-06"), "");
  ok(importing("parameter,value,from\nreview_loss_percent,5.9,2026-01-01\n", "2026-06-28"));
  EXPECT_EQ(found("2026-06"), "balance 2026-06-25");
  ok(importing("parameter,value,from\nreview_least_mwh,70,2026-01-01\n", "2026-06-28"));
  EXPECT_EQ(found("2026-06"), "");
  EXPECT_THAT(fails("check 2025-06"), HasSubstr("nothing to check"));
  fails("check June", 2);
}

TEST_F(Review, ComparesEachAccountWithThePreliminaryAndTheLastPeriod) {
  bill_june();
  trade("2026-07-25");
  EXPECT_EQ(found("2026-07"), "");
  ok("issue preliminary 2026-07 --at 2026-07-31");
  trade("2026-07-25", 1100);
  EXPECT_EQ(found("2026-07"), "");
  trade("2026-07-25", 1101);
  EXPECT_EQ(found("2026-07"), "preliminary ALON; preliminary CAPIZ");
  trade("2026-07-25", 4000);
  EXPECT_THAT(found("2026-07"), HasSubstr("last-period ALON"));
}

TEST_F(Review, NamesEstimatesProvisionalPricesAndAContractAboveItsLoad) {
  trade("2026-06-25");
  ok(importing("node,interval_end,mwh,estimated\nL-CAPIZ,2026-06-25 12:00,-2.5,yes\n", "2026-06-27"));
  ok("withdraw --file prices.csv --reason \"Not final\" --at 2026-06-27");
  ok("import day/prices.csv --publication provisional --at 2026-06-27");
  ok(importing(hourly_declaration("G-ALON", "DAGAT", "24"), "2026-06-26"));
  EXPECT_EQ(found("2026-06"), "cover ALON to DAGAT; estimated L-CAPIZ; provisional 2026-06");
}

}  // namespace
}  // namespace tuos::testing
