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

TEST(RealDay, TheWholeDownloadImportsInOneCommand) {
  REQUIRE_SHARED_FILES();
  const Office office;
  const std::string others = shared_path("data/iemop/other-kinds");
  const Outcome whole = office.run(fmt::format(R"(import "{}" "{}")", shared_path("data/iemop/2026-06-25"), others));
  ASSERT_EQ(whole.status, 0) << whole.err;
  const auto skipped = files_below(others);
  ASSERT_FALSE(skipped.empty());
  for (const auto& file : skipped) EXPECT_TRUE(has(whole.err, file.first));
  EXPECT_EQ(office.value("SELECT count(*)::text FROM tuos.events WHERE source_name ~ '^(mot|valid)_'"), "0");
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
