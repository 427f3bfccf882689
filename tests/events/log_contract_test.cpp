// What every store must do, checked on PostgreSQL's and on the one in memory.

#include <atomic>
#include <thread>

#include "events/memory_log.hpp"
#include "events/postgres/migrations.hpp"
#include "events/postgres/postgres_log.hpp"
#include "projections/log_view.hpp"
#include "tests/events/log_samples.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

using Positions = std::vector<Position>;

class LogContract : public ::testing::TestWithParam<std::string> {
 protected:
  std::unique_ptr<const Log> open() {
    if (GetParam() == "Memory") return std::make_unique<MemoryLog>(LockWait{1});
    auto postgres = std::make_unique<PostgresLog>(office.emplace().url(), Server::primary, LockWait{1});
    migrate(*postgres->connect(), migration_files());
    postgres->connect()->execute("CREATE SCHEMA tuos_views");
    return postgres;
  }

  /// Six events in two batches.
  void append_sample() const {
    LogWriter first(log, {});
    first.append({.type = "holiday", .key = "k1", .subject = "2026-01-01", .body = "{}"});
    first.append({.type = "prices", .subject = "N", .trading_day = day("2026-06-01"), .block = "bytes"});
    first.append({.type = "prices", .subject = "M", .trading_day = day("2026-06-02"), .source = {"f", sha256({"f"})}});
    first.commit();
    LogWriter second(log, {});
    second.append({.type = "statement", .key = "k2", .subject = "N"});
    second.append({.type = "readings", .subject = "N", .trading_day = day("2026-06-01")});
    second.append({.type = "account", .subject = "N"});
    second.commit();
  }

  static Positions found_in(const EventSource& source, const Selection& selection) {
    Positions positions;
    for (const Event& event : source.read(selection)) positions.push_back(event.position);
    return positions;
  }

  std::optional<Office> office;
  const std::unique_ptr<const Log> store = open();
  const Log& log = *store;
};

TEST_P(LogContract, EveryEventReadsBackAsWrittenAndIsProvedByTheTree) {
  const std::vector<Event> written = append_random_events(log);
  EXPECT_TRUE(log.read({}) == written);
  std::vector<StoredEvent> stored;
  log.scan_stored(log.size(), [&](StoredEvent& each) { stored.push_back(std::move(each)); });
  ASSERT_EQ(stored.size(), written.size());
  const WholeTree whole = log.whole_tree(log.size());
  Frontier tree;
  for (const Event& event : written) {
    EXPECT_TRUE(decode_leaf(encode_leaf(event)) == event);
    EXPECT_EQ(stored[event.position - 1].leaf_hash, leaf_hash(event));
    EXPECT_EQ(stored[event.position - 1].subtree_hash, tree.append(leaf_hash(event)));
    ASSERT_EQ(log.head(event.position).root, tree.root());
    const std::uint64_t middle = tree.size() / 2;
    const Proof proof = prove_inclusion(middle, tree.size(), log.subtrees());
    ASSERT_TRUE(verify_inclusion(middle, tree.size(), leaf_hash(written[middle]), proof, tree.root()));
    ASSERT_EQ(prove_inclusion(middle, tree.size(), whole.subtrees()), proof);
  }
  EXPECT_THROW(log.at(log.size() + 1), Refusal);
  EXPECT_THROW(log.head(log.size() + 1), Discrepancy);
}

TEST_P(LogContract, EachConditionSelectsItsEvents) {
  append_sample();
  const Date first = day("2026-06-01");
  EXPECT_EQ(found_in(log, {.after = 1, .up_to = 3}), (Positions{2, 3}));
  EXPECT_EQ(found_in(log, {.days = DateRange{first, first}}), (Positions{2, 5}));
  EXPECT_EQ(found_in(log, {.days = DateRange{first + 1}}), (Positions{3}));
  EXPECT_EQ(found_in(log, {.undated = true}), (Positions{1, 6}));
  EXPECT_EQ(found_in(log, {.types = {"prices", "account"}, .subject = "N"}), (Positions{2, 6}));
  EXPECT_EQ(found_in(log, {.skipped_types = {"prices"}, .batch = 1}), (Positions{1}));
  EXPECT_EQ(found_in(log, {.source = sha256({"f"})}), (Positions{3}));
  EXPECT_EQ(found_in(log, {.keys = {"k2", "k3"}}), (Positions{4}));
  EXPECT_EQ(log.at(2).block, "bytes");
  EXPECT_EQ(log.read({.without_blocks = true}).at(1).block, "");
  EXPECT_EQ(log.trading_days(4), (std::map<Date, Position>{{first, 2}, {first + 1, 3}}));
  Positions newest;
  log.scan({.subject = "N"}, [&](const Event& event) { newest.push_back(event.position); }, 3, true);
  EXPECT_EQ(newest, (Positions{6, 5, 4}));
}

TEST_P(LogContract, AStretchGivesItsEndsAndWhetherAnUndatedEventLiesInIt) {
  append_sample();
  EXPECT_EQ(log.stretch(1, 5).first_leaf, leaf_hash(log.at(1)));
  EXPECT_EQ(log.stretch(1, 5).last_leaf, leaf_hash(log.at(5)));
  EXPECT_FALSE(log.stretch(1, 5).has_undated);
  EXPECT_TRUE(log.stretch(5, 6).has_undated);
  EXPECT_EQ(log.stretch(7, 0).first_leaf + log.stretch(7, 0).last_leaf, "");
}

TEST_P(LogContract, NothingPastAViewCanBeReadThroughIt) {
  LogWriter writer(log, {});
  for (const Date each : {day("2026-06-01"), day("2026-07-01")}) writer.append({.type = "prices", .trading_day = each});
  writer.commit();
  const LogView whole(log, 2, 1);
  const LogView earlier = whole.at(1);
  EXPECT_EQ(found_in(earlier.source(), {}), (Positions{1}));
  EXPECT_EQ(earlier.source().periods(2), (std::vector{Period{2026, 6}}));
  EXPECT_EQ(found_in(earlier.advanced(2).source(), {}), (Positions{1, 2}));
  EXPECT_THROW(earlier.run({.position = 2}), Discrepancy);
}

TEST_P(LogContract, AppendHasThreeAnswers) {
  EXPECT_EQ(append_alone(log, note("first", "key")), LogWriter::Outcome::added);
  EXPECT_EQ(append_alone(log, note("first", "key")), LogWriter::Outcome::repeated);
  EXPECT_THROW(append_alone(log, note("other", "key")), Refusal);
  LogWriter writer(log, {});
  writer.append(note("first", "new key"));
  EXPECT_EQ(writer.append(note("first", "new key")), LogWriter::Outcome::repeated);
  EXPECT_EQ(log.size(), 1);
}

TEST_P(LogContract, WhatIsDiscardedOrNeverCommittedLeavesNoTrace) {
  LogWriter(log, {}).append(note("dropped", "key"));
  LogWriter writer(log, {});
  writer.mark();
  writer.append(note("discarded", "key"));
  writer.discard();
  writer.append(note("kept", "key"));
  writer.commit();
  EXPECT_EQ(log.head(log.size()), (Head{1, leaf_hash(log.at(1))}));
  EXPECT_EQ(log.at(1).subject, "kept");
}

TEST_P(LogContract, ASecondWriterGivesUpAfterItsWaitAndGetsItsTurnAfterACommit) {
  LogWriter first(log, {});
  first.append(note("first"));
  EXPECT_THROW(append_alone(log, note("second")), Unavailable);
  first.commit();
  append_alone(log, note("second"));
  EXPECT_EQ(log.at(2).subject, "second");
}

TEST_P(LogContract, OneThreadMayReadWhileAnotherAppendsForIt) {
  append_alone(log, note("first"));
  for (const char* key : {"", "key"}) {
    LogWriter writer(log, {});
    std::atomic<bool> appended = false;
    const std::jthread other([&] {
      writer.append(note("later", key));
      appended = true;
    });
    for (bool last = false; !last;) {
      last = appended;
      ASSERT_EQ(log.read({.up_to = 1}).size(), 1);
    }
    writer.commit();
  }
  EXPECT_EQ(log.size(), 3);
}

TEST_P(LogContract, ItHoldsOneSnapshotForTheBuildThatStoredIt) {
  log.drop_snapshot();
  log.replace_snapshot("old", {1, "seal", "bytes"});
  log.replace_snapshot("new", {2, "other seal", std::string("\0\xFF", 2)});
  EXPECT_FALSE(log.snapshot("old").has_value());
  const SealedSnapshot held = log.snapshot("new").value();
  EXPECT_EQ(std::tie(held.position, held.seal, held.bytes), std::tuple(2, "other seal", std::string("\0\xFF", 2)));
  log.drop_snapshot();
  EXPECT_FALSE(log.snapshot("new").has_value());
}

INSTANTIATE_TEST_SUITE_P(Stores, LogContract, ::testing::Values("Postgres", "Memory"),
                         [](const auto& store_kind) { return store_kind.param; });

}  // namespace
}  // namespace tuos::testing
