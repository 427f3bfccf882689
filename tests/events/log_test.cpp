#include <atomic>
#include <thread>

#include "events/log_writer.hpp"
#include "events/postgres/event_rows.hpp"
#include "events/postgres/migrations.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/events/log_samples.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class LogTest : public ::testing::Test, public Office {
 protected:
  LogTest() { migrate(*log.connect(), migration_files()); }

  std::string refusal_of(const std::string& role, const std::string& statement) const {
    try {
      Connection(url(role)).execute(statement);
    } catch (const DatabaseError& error) {
      return error.what();
    }
    return "it was allowed";
  }

  const PostgresLog log{url()};
};

TEST_F(LogTest, TheManualsQueryGivesEveryLeafHash) {
  const std::vector<Event> written = append_random_events(log);
  // The manual gives the leaf hash as a query, which shares nothing with the program's encoder.
  const std::string manual = read_file(source_path("docs/log-format.md"));
  const std::size_t start = manual.find("```sql") + 6;
  const std::string query = manual.substr(start, manual.find(";\n```", start) - start);
  EXPECT_EQ(value("SELECT count(*)::text FROM (" + query + ") q WHERE matches"), std::to_string(written.size()));
}

TEST_F(LogTest, ChangesAreRefusedByGrantAndByTrigger) {
  append_alone(log, note("kept"));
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
  held->append(note("held", "a key, for which the first row is sent"));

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
        std::array events{note(std::to_string(number)),
                          note(std::to_string(number), fmt::format("{} {}", number, batch))};
        for (Event& event : events) writer.append(event);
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
  ASSERT_EQ(std::ssize(all), 2 + (writers - 1) * batches * 2);
  ASSERT_EQ(seen.size(), all.size());
  EXPECT_EQ(all[0].subject, "held");
  for (std::size_t i = 0; i < all.size(); ++i) {
    EXPECT_EQ(seen[i], static_cast<Position>(i + 1));
    EXPECT_NE(all[i].subject, "0");
    EXPECT_EQ(all[i].subject, all[all[i].batch - 1].subject);
  }
  EXPECT_THAT(ok("verify"), HasSubstr("All 152 events"));
}

TEST_F(LogTest, AnUnknownEventStopsAFold) {
  append_alone(log, note("from a later release"));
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
