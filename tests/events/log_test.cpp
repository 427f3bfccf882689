#include <atomic>
#include <thread>

#include "events/log_writer.hpp"
#include "events/migrations.hpp"
#include "tests/support/office.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

class LogTest : public ::testing::Test, public Office {
 protected:
  LogTest() { migrate(*log.connect(), migration_files()); }

  static Event note(const std::string& subject, const std::string& key = "") {
    return {.type = "note", .key = key, .subject = subject, .body = "{}"};
  }

  LogWriter::Outcome append(Event event) const {
    LogWriter writer(log, {});
    const LogWriter::Outcome outcome = writer.append(event);
    writer.commit();
    return outcome;
  }

  std::string refusal_of(const std::string& role, const std::string& statement) const {
    try {
      Connection(url(role)).execute(statement);
    } catch (const DatabaseError& error) {
      return error.what();
    }
    return "it was allowed";
  }

  const Log log{url()};
};

Event random_event(Random& random) {
  const auto text = [&] {
    constexpr std::array pieces{"a", "ñ", "'", "\"", "\\", "\n", "\t", "%s", "; DROP TABLE x", "電", "\\N", " "};
    std::string result;
    for (auto count = random.between(0, 6); count > 0; --count)
      result += pieces.at(random.between(0, pieces.size() - 1));
    return result;
  };
  Event event{.type = text(),
              .version = static_cast<int>(random.between(1, 9)),
              .subject = text(),
              .source = {text(), random.one_in(2) ? "" : sha256({text()})},
              .body = text()};
  if (random.one_in(2)) event.trading_day = Date{static_cast<std::int32_t>(random.between(-5000, 40'000))};
  event.block.resize(random.one_in(20) ? 300'000 : random.between(0, 50));
  for (char& byte : event.block) byte = static_cast<char>(random.next());
  return event;
}

TEST_F(LogTest, EveryEventReadsBackAsWrittenAndHashesAsDocumented) {
  Random random{3};
  std::vector<Event> written;
  for (int batch = 0; batch < 12; ++batch) {
    LogWriter writer(log, {{random.between(0, 4'000'000'000'000'000)}, "actor ñ", "it's \"why\""});
    for (auto count = random.between(1, 40); count > 0; --count)
      writer.append(written.emplace_back(random_event(random)));
    writer.commit();
  }
  EXPECT_TRUE(log.read({}) == written);
  Frontier tree;
  for (const Event& event : written) {
    EXPECT_TRUE(decode_leaf(encode_leaf(event)) == event);
    tree.append(leaf_hash(event));
    ASSERT_EQ(log.head(event.position).root, tree.root());
    ASSERT_TRUE(verify_inclusion(tree.size() / 2, tree.size(), leaf_hash(written[tree.size() / 2]),
                                 prove_inclusion(tree.size() / 2, tree.size(), log.subtrees()), tree.root()));
  }
  // The manual gives the leaf hash as a query, which shares nothing with the program's encoder.
  const std::string manual = read_file(source_path("docs/log-format.md"));
  const std::size_t start = manual.find("```sql") + 6;
  const std::string query = manual.substr(start, manual.find(";\n```", start) - start);
  EXPECT_EQ(value("SELECT count(*)::text FROM (" + query + ") q WHERE matches"), std::to_string(written.size()));
}

TEST_F(LogTest, AppendHasThreeAnswers) {
  EXPECT_EQ(append(note("first", "key")), LogWriter::Outcome::added);
  EXPECT_EQ(append(note("first", "key")), LogWriter::Outcome::repeated);
  EXPECT_THROW(append(note("other", "key")), Refusal);
  EXPECT_EQ(log.size(), 1);
}

TEST_F(LogTest, OneThreadMayReadWhileAnotherAppendsForIt) {
  append(note("first"));
  for (const char* key : {"", "key"}) {
    LogWriter writer(log, {});
    std::atomic<bool> appended = false;
    const std::jthread other([&] {
      Event event = note("later", key);
      writer.append(event);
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

TEST_F(LogTest, ChangesAreRefusedByGrantAndByTrigger) {
  append(note("kept"));
  for (const char* change :
       {"UPDATE tuos.events SET subject = 'x'", "DELETE FROM tuos.events", "TRUNCATE tuos.events"}) {
    EXPECT_THAT(refusal_of("tuos", change), HasSubstr("permission denied"));
    EXPECT_THAT(refusal_of("postgres", change), HasSubstr("append-only"));
  }
  const std::string copy = event_columns().substr(std::string("position").size());
  EXPECT_THAT(refusal_of("tuos", "INSERT INTO tuos.events SELECT 3" + copy + " FROM tuos.events"),
              HasSubstr("without a gap"));
  EXPECT_THAT(refusal_of("tuos_auditor", "INSERT INTO tuos.events SELECT 2" + copy + " FROM tuos.events"),
              HasSubstr("permission denied"));
}

TEST_F(LogTest, ManyWritersLeaveOneGaplessLogAndAReaderSkipsNothing) {
  constexpr int writers = 6;
  constexpr int batches = 15;
  auto held = std::make_unique<LogWriter>(log, Stamp{});
  Event first = note("held");
  held->append(first);
  held->connection();

  std::atomic<bool> work = true;
  std::vector<Position> seen;
  std::jthread reader([&] {
    for (bool last = false; !last;) {
      last = !work;
      for (const Event& event : log.read({.after = seen.empty() ? 0 : seen.back()})) seen.push_back(event.position);
    }
  });
  std::vector<std::jthread> threads;
  for (int number = 0; number < writers; ++number) {
    threads.emplace_back([&, number] {
      for (int batch = 0; batch < batches; ++batch) {
        LogWriter writer(log, {});
        std::array events{note(std::to_string(number)), note(std::to_string(number))};
        for (Event& event : events) writer.append(event);
        writer.connection();
        if (number != 0) writer.commit();  // The first writer always rolls back.
      }
    });
  }
  while (value("SELECT count(*)::text FROM pg_locks WHERE relation = 'tuos.turn'::regclass AND NOT granted") !=
         std::to_string(writers)) {
    std::this_thread::yield();
  }
  EXPECT_EQ(log.size(), 0);
  held->commit();
  threads.clear();
  work = false;
  reader.join();

  const std::vector<Event> all = log.read({});
  ASSERT_EQ(std::ssize(all), 1 + (writers - 1) * batches * 2);
  ASSERT_EQ(seen.size(), all.size());
  EXPECT_EQ(all[0].subject, "held");
  for (std::size_t i = 0; i < all.size(); ++i) {
    EXPECT_EQ(seen[i], static_cast<Position>(i + 1));
    EXPECT_NE(all[i].subject, "0");
    EXPECT_EQ(all[i].subject, all[all[i].batch - 1].subject);
  }
  EXPECT_THAT(ok("verify"), HasSubstr("All 151 events"));
}

TEST_F(LogTest, AnUnknownEventStopsAFold) {
  append(note("from a later release"));
  EXPECT_THAT(fails("status"), HasSubstr("event 1 is 'note' version 1, which this program does not know"));
}

TEST_F(LogTest, MigrationsAreTransactionalAndChecksummed) {
  std::vector<EmbeddedFile> later = migration_files();
  later.push_back({"good.sql", "CREATE TABLE tuos.added (x integer)"});
  later.push_back({"bad.sql", "SELECT 1 / 0"});
  EXPECT_THROW(migrate(*log.connect(), later), DatabaseError);
  EXPECT_EQ(value("SELECT (to_regclass('tuos.added') IS NULL)::text"), "true");

  later.pop_back();
  EXPECT_EQ(migrate(*log.connect(), later), 1U);
  EXPECT_EQ(migrate(*log.connect(), later), 0U);
  EXPECT_THAT(fails("init", 4), HasSubstr("newer than this program"));
  EXPECT_THAT(fails("log head", 4), HasSubstr("newer than this program"));
  later.back().text = "CREATE TABLE tuos.added (y integer)";
  EXPECT_THROW(migrate(*log.connect(), later), Unavailable);
}

}  // namespace
}  // namespace tuos::testing
