// The laws of the books, over seeded histories that go through the table of operations.

#include "tests/laws/laws.hpp"
#include "tests/laws/seeds.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// What some histories have put to the test.
struct Coverage {
  Shown shown;
  std::set<std::string> accepted;
  std::array<std::array<int, feature_count>, feature_count> met{};

  void add(const MarketHistory& history) {
    accepted.insert(history.accepted.begin(), history.accepted.end());
    for (std::size_t one = 0; one < feature_count; ++one) {
      for (std::size_t other = 0; other < one; ++other) {
        if (history.features.has(static_cast<Feature>(one)) && history.features.has(static_cast<Feature>(other)))
          ++met.at(one).at(other);
      }
    }
  }
};

void try_laws(int seed, Coverage& coverage) {
  MarketHistory history(seed);
  CollectionWatch watch(history, coverage.shown);
  const MarketHistory::Watcher watcher = std::bind_front(&CollectionWatch::see, &watch);
  const auto stages = std::to_array<std::function<void()>>(
      {[&] { history.run_until(Moment::of(MarketHistory::start().date() + 1 + seed % 100), watcher); },
       [&] { check_that_moving_in_loses_nothing(history, coverage.shown); }, [&] { history.run_until(never, watcher); },
       [&] { check_that_holds_only_delay(history, coverage.shown); },
       [&] { check_that_nobody_is_paid_twice(history, coverage.shown); }, [&] { history.settle_everything(); },
       [&] { watch.check_that_nothing_is_left(); }});
  for (const auto& stage : stages) {
    EXPECT_NO_THROW(stage());
    if (tell_failure(history.office, seed)) return;
  }
  coverage.add(history);
}

void expect_whole(const Coverage& coverage) {
  for (const Operation* each : money_operations())
    EXPECT_TRUE(coverage.accepted.contains(std::string(each->name))) << "no history accepted " << each->name;
  std::multimap<int, std::string> pairs;
  for (std::size_t one = 0; one < feature_count; ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      if (!can_meet(static_cast<Feature>(one), static_cast<Feature>(other))) continue;
      pairs.emplace(coverage.met.at(one).at(other),
                    fmt::format("{} and {}", all_names<Feature>.at(one), all_names<Feature>.at(other)));
    }
  }
  for (auto [each, end] = pairs.equal_range(0); each != end; ++each) ADD_FAILURE() << each->second << " never met";
  std::cout << "Of " << pairs.size() << " pairs, " << pairs.begin()->second << " met least: " << pairs.begin()->first
            << " times\n";
  EXPECT_EQ(coverage.shown.size(), 16U);
  for (const auto& [what, count] : coverage.shown) {
    EXPECT_GT(count, 0) << "law " << what;
    std::cout << "Law " << what << ": " << count << '\n';
  }
}

class Laws : public ::testing::TestWithParam<int> {};
constexpr int law_parts = 2;

TEST_P(Laws, HoldInEveryHistory) {
  Coverage coverage;
  if (try_seeds(300, GetParam(), law_parts, [&](int seed) { try_laws(seed, coverage); })) expect_whole(coverage);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Laws, ::testing::Range(0, law_parts));

}  // namespace
}  // namespace tuos::testing
