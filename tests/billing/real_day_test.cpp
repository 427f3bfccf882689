// The market operator's own files of 25 June 2026.

#include "domain/decimal.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

void import_real_day(const Office& office) { office.ok("import \"" + shared_path("data/iemop/2026-06-25") + "\""); }

/// `6/25/2026 5:05:00 PM` as `2026-06-25 17:05`.
std::string our_time(const std::string& published) {
  std::array<int, 5> parts{0, 0, 0, 12, 0};
  std::size_t at = 0;
  for (int& part : parts) {
    std::size_t used = 0;
    if (at < published.size()) part = std::stoi(published.substr(at), &used);
    at += used + 1;
  }
  const auto [month, date, year, hour, minute] = parts;
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}", year, month, date, hour % 12 + (published.ends_with("PM") ? 12 : 0),
                     minute);
}

TEST(RealDay, GivesEveryPublishedLoadWeightedPrice) {
  REQUIRE_SHARED_FILES();
  const Office office;
  import_real_day(office);
  std::map<std::string, std::int64_t> ours;
  for (const Record& row : office.csv("prices lwap 2026-06-25")) {
    ours[row.at("interval_end") + row.at("region")] = parse_decimal(row.at("price"), 4).units;
  }
  const std::map<std::string, std::string> regions{
      {"CLUZ", "LUZON"}, {"CVIS", "VISAYAS"}, {"CMIN", "MINDANAO"}, {"SYSTEM", "SYSTEM"}};
  std::size_t compared = 0;
  for (const Record& row : parse_csv(read_file(shared_path("data/iemop/published/final_lwap_20260625.csv")))) {
    if (!row.contains("LWAP")) continue;
    const std::string key = our_time(row.at("TIME_INTERVAL")) + regions.at(row.at("REGION_NAME"));
    EXPECT_LE(std::abs(ours.at(key) - parse_decimal(row.at("LWAP"), 4).units), 1) << key;
    ++compared;
  }
  EXPECT_EQ(compared, 1152U);
  EXPECT_EQ(ours.size(), 1152U);
}

/// How many findings there are of each check and subject.
std::map<std::string, int> price_findings_in(const Office& office) {
  const Outcome outcome = office.run("prices check 2026-06-25 --format csv");
  EXPECT_EQ(outcome.status, 3) << outcome.err;
  std::map<std::string, int> counts;
  for (const Record& row : parse_csv(outcome.out)) {
    ++counts[row.at("check") + " " + row.at("subject")];
    if (row.at("check") == "gwap" && row.at("interval_end") > "2026-06-25 16:00") {
      EXPECT_THAT(row.at("note"), HasSubstr("known to differ")) << row.at("interval_end");
    }
  }
  return counts;
}

TEST(RealDay, ThePublishedPricesHaveOnlyTheKnownExceptions) {
  REQUIRE_SHARED_FILES();
  const Office office;
  office.ok("import \"" + shared_path("data/iemop") + "\"");
  std::map<std::string, std::int64_t> ours;
  for (const Record& row : office.csv("prices gwap 2026-06-25")) {
    if (row.at("region") == "SYSTEM") ours[row.at("interval_end")] = parse_decimal(row.at("price"), 4).units;
  }
  int close = 0;
  for (const Record& row : parse_csv(read_file(shared_path("data/iemop/published/final_gwap_20260625.csv")))) {
    if (!row.contains("GWAP") || row.at("REGION_NAME") != "System") continue;
    close += std::abs(ours.at(our_time(row.at("TIME_INTERVAL"))) - parse_decimal(row.at("GWAP"), 4).units) <= 3 ? 1 : 0;
  }
  EXPECT_EQ(close, 283);
  // No region is named under `substituted`, so the customers' price holds wherever the formula applies.
  std::map<std::string, int> known{{"gwap SYSTEM", 5},
                                   {"gwap LUZON", 52},
                                   {"gwap VISAYAS", 56},
                                   {"gwap MINDANAO", 47},
                                   {"substituted 01SNMAN_BAT", 22},
                                   {"substituted 03LUMBAN_BAT", 2}};
  EXPECT_EQ(price_findings_in(office), known);

  // A new load of 5 MW at the first substituted interval lowers the customers' price by the formula.
  office.write("planted.csv",
               "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION\n"
               "2026-06-25 00:05,LUZON,01AMBUK_SS,PSM,3767,-5,3767,0,0\n");
  office.ok("import planted.csv --reason test");
  known.insert({{"substituted 01AMBUK_SS", 1},
                {"substituted LUZON", 1},
                {"substituted VISAYAS", 1},
                {"substituted MINDANAO", 1},
                {"balance LUZON", 1}});
  EXPECT_EQ(price_findings_in(office), known);
}

TEST(RealDay, TheWholeDownloadImportsInOneCommand) {
  REQUIRE_SHARED_FILES();
  const Office office;
  const std::string others = shared_path("data/iemop/other-kinds");
  const Outcome whole = office.run(fmt::format(R"(import "{}" "{}")", shared_path("data/iemop/2026-06-25"), others));
  ASSERT_EQ(whole.status, 0) << whole.err;
  for (const char* skipped : {"DAPCV", "DIR_", "MPI_", "MP_", "RTDCV", "RTDHL", "RTDOS", "RTDSL", "WAPOS", "valid_so"})
    EXPECT_THAT(whole.err, HasSubstr(skipped));
  EXPECT_EQ(office.value("SELECT string_agg(DISTINCT type, ' ') FROM tuos.events WHERE source_name ~ "
                         "'^(mot_|valid_|CAPER|PSM_|RTDREG)'"),
            "constrained-on instructions regional-summary reserve-capacity");
  const std::int64_t head = office.head();
  import_real_day(office);
  EXPECT_EQ(office.head(), head);
}

TEST(RealDay, SettlesOnSchedulesAsTheSeparateModelDoes) {
  REQUIRE_SHARED_FILES();
  const Office office;
  import_real_day(office);
  const Centavos lines = office.lines("settle 2026-06 --day 2026-06-25 --quantities schedule");
  EXPECT_TRUE(same_lines(lines, by_line(parse_csv(read_file(shared_path("examples/real-day/expected.csv"))))));
  EXPECT_EQ(sum_of(lines), 0);
  const Records surplus = office.csv("surplus 2026-06 --day 2026-06-25 --quantities schedule");
  EXPECT_EQ((centavos(surplus.back().at("amount")) + 500'000) / 1'000'000, 6142);
  const std::int64_t head = office.head();
  import_real_day(office);
  EXPECT_EQ(office.head(), head);

  // The operator published the Visayas's prices as administered, so declaring the intervention changes nothing.
  office.write("ap.csv",
               "intervention,area,first_interval_end,last_interval_end\nV,VISAYAS,2026-06-25 18:50,2026-06-25 19:10\n");
  office.ok("import ap.csv");
  EXPECT_EQ(office.lines("settle 2026-06 --day 2026-06-25 --quantities schedule"), lines);
}

}  // namespace
}  // namespace tuos::testing
