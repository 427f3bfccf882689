// What a release recorded, every later one must open, verify, replay and export. The fixtures are never made again:
// if a test here fails, a change has broken the stored format, an old formula or an exported byte.

#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

std::string fixture(int format, const std::string& name) {
  return source_path(fmt::format("tests/fixtures/format-{}/{}", format, name));
}

struct History {
  int format;
  std::string name;
  /// How many items of each kind `replay` lists, which shows that nothing passed by being left out.
  std::map<std::string, int> replayed;
  /// By run, for those that were exported with any.
  std::map<std::string, std::string> export_options;
  bool is_signed = true;

  std::string file(const std::string& file_name) const { return fixture(format, name + "/" + file_name); }
  std::string against_checkpoint() const {
    const std::string key = is_signed ? fmt::format(" --public-key \"{}\"", fixture(format, "operator.key.pub")) : "";
    return fmt::format(" --checkpoint \"{}\"{}", file("checkpoint.json"), key);
  }
  friend std::ostream& operator<<(std::ostream& out, const History& history) {
    return out << "format_" << history.format << "_" << history.name;
  }
};

const std::vector<History> released_histories{
    {1, "orderly", {{"run", 5}, {"payout", 3}}},
    {1, "trading", {{"run", 4}}, {{"2026-03-F", "--xlsx"}}},
    {1, "members", {{"run", 5}, {"payout", 2}, {"notices", 2}}},
    {1, "payouts", {{"run", 7}, {"payout", 6}, {"notices", 4}}},
    {1, "receipts", {{"run", 7}, {"payout", 3}, {"notices", 9}}},
    {1, "defaults", {{"run", 5}, {"payout", 2}, {"notices", 25}}},
    {1, "kept-log", {{"run", 4}, {"payout", 1}, {"notices", 1}}, {}, false},
    {2,
     "market",
     {{"run", 7}},
     {{"2026-03-F", "--xlsx --zip"},
      {"2026-03-RF", "--xlsx"},
      {"2026-03-A1", "--zip --no-supporting-data"},
      {"2026-05-F", "--xlsx"}}},
    {2, "network", {{"run", 1}, {"dispatch", 2}}},
    {2, "orders", {{"run", 10}, {"payout", 1}}},
    {2, "opening", {{"run", 1}, {"given", 3}}},
    {2, "debts", {{"run", 8}, {"payout", 2}, {"notices", 5}, {"refund", 2}, {"security-move", 1}, {"write-off", 3}}},
    {2, "exposure", {{"run", 10}, {"notices", 1}, {"security-move", 1}}},
    {2, "upgraded", {{"run", 7}, {"payout", 3}, {"notices", 3}, {"waiver", 1}}},
    {2,
     "office",
     {{"run", 3},
      {"given", 1},
      {"payout", 3},
      {"notices", 11},
      {"deferral", 1},
      {"funds", 1},
      {"hold", 2},
      {"payout-return", 1},
      {"refund", 1},
      {"security-move", 5},
      {"waiver", 1},
      {"write-off", 1}}}};

const History& history_named(const std::string& name) {
  return *std::ranges::find(released_histories, name, &History::name);
}

void restore(const Office& office, const History& history) {
  office.ok(fmt::format("log restore \"{}\"", history.file("log.tuoslog")));
}

int run_tool(std::vector<std::string> command) {
  return wait_for_process(start_process({.command = std::move(command)}));
}

/// Returns the runs that were computed here, which leaves out opening history.
std::vector<std::string> expect_replay(const Office& office, const History& history) {
  std::vector<std::string> runs;
  std::map<std::string, int> counts;
  for (const Record& row : office.csv("replay")) {
    const std::string& item = row.at("run");
    std::string kind = item.starts_with("20") ? "run" : item.substr(0, item.find(' '));
    if (row.at("result") == "given") kind = "given";
    EXPECT_TRUE(kind == "given" || row.at("result") == "identical") << item << ": " << row.at("detail");
    if (kind == "run") runs.push_back(item);
    ++counts[kind];
  }
  EXPECT_THAT(counts, ::testing::IsSupersetOf(history.replayed));
  return runs;
}

void expect_replay_and_documents(const Office& office, const History& history) {
  std::map<std::string, std::string> options = history.export_options;
  for (const std::string& run : expect_replay(office, history))
    office.ok(fmt::format("statement export {0} --out exports/{0} {1}", run, options[run]));
  office.ok("notices --all --out letters");
  for (const char* folder : {"exports", "letters"}) {
    EXPECT_EQ(run_tool({"/usr/bin/python3", source_path("tests/released/documents.py"), office.path(folder),
                        history.file(folder)}),
              0);
  }
}

template <class Case>
std::string case_name(const ::testing::TestParamInfo<Case>& each) {
  std::string name = ::testing::PrintToString(each.param);
  std::ranges::replace(name, '-', '_');
  return name;
}

class ReleasedHistory : public ::testing::TestWithParam<History> {};

TEST_P(ReleasedHistory, StillOpensReplaysAndExportsAsItDid) {
  const Office office;
  restore(office, GetParam());
  office.ok("verify" + GetParam().against_checkpoint());
  // An upgrade may append the defaults of new parameters, which must change nothing that was issued.
  office.ok("init");
  expect_replay_and_documents(office, GetParam());
}

INSTANTIATE_TEST_SUITE_P(Each, ReleasedHistory, ::testing::ValuesIn(released_histories), case_name<History>);

std::set<std::string> lines_in(const std::string& text) {
  std::set<std::string> found;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) found.insert(line);
  return found;
}

TEST(ReleasedHistories, HoldEveryEventTypeAndVersionThatTheirFormatAdded) {
  // The lists are not taken from the program's catalogue, which will grow.
  for (const auto& [format, added] : {std::pair(1, 50U), {2, 46U}}) {
    const std::set<std::string> listed = lines_in(read_file(fixture(format, "event-types.txt")));
    ASSERT_EQ(listed.size(), added);
    std::set<std::string> held;
    for (const History& history : released_histories) {
      if (history.format != format) continue;
      const Office office;
      restore(office, history);
      held.merge(lines_in(office.value("SELECT string_agg(DISTINCT type || ' ' || version, E'\\n') FROM tuos.events")));
    }
    EXPECT_THAT(held, ::testing::IsSupersetOf(listed));
  }
}

TEST(ReleasedPacks, StillPassTheirCheck) {
  const Office office;
  for (const std::string name : {"trading", "market"}) {
    const History& history = history_named(name);
    const std::string pack = fixture(history.format, "pack/" + name + "-2026-03-A1.zip");
    EXPECT_THAT(office.ok(fmt::format("pack check \"{}\"{}", pack, history.against_checkpoint())),
                HasSubstr("2026-03-A1"));
  }
}

struct KeptCluster {
  std::string history;
  std::string member;  ///< One that may pay.

  friend std::ostream& operator<<(std::ostream& out, const KeptCluster& kept) {
    return out << history_named(kept.history);
  }
};

class ReleasedCluster : public ::testing::TestWithParam<KeptCluster>, public Office {
 protected:
  ReleasedCluster() { environment = {"TUOS_DB=" + path("cluster"), "TUOS_KEEP_AFTER=3"}; }

  const History& history = history_named(GetParam().history);
  const std::string stem = fixture(history.format, "cluster/" + history.name);

  /// Each is a line `$ COMMAND` and its CSV, to which a later program may add columns.
  std::map<std::string, std::string> recorded_answers() const {
    std::map<std::string, std::string> answers;
    std::istringstream lines(read_file(stem + ".answers.txt"));
    for (std::string line, question; std::getline(lines, line);) {
      if (line.starts_with("$ ")) {
        question = line.substr(2);
      } else {
        answers[question] += line + "\n";
      }
    }
    return answers;
  }

  void expect_answers(const std::map<std::string, std::string>& answers) const {
    ASSERT_GT(answers.size(), 8U);
    for (const auto& [question, answer] : answers) {
      const Records then = parse_csv(answer);
      const Records now = parse_csv(ok(question));
      ASSERT_EQ(now.size(), then.size()) << question;
      for (std::size_t row = 0; row < now.size(); ++row)
        EXPECT_THAT(now[row], ::testing::IsSupersetOf(then[row])) << question;
    }
  }

  void expect_whole_and_writable() const {
    // This keeps the cluster up between the commands.
    const Running holder = start("with-db -- sh -c \"until [ -e done ] || [ ! -d cluster ]; do sleep 0.1; done\"");
    std::map<std::string, std::string> answers = recorded_answers();
    ok("verify" + history.against_checkpoint());
    expect_answers(answers);
    expect_replay_and_documents(*this, history);

    // The first write migrates it. Its views and its kept state are then this program's own.
    ok("with-db -- psql -qc \"CREATE VIEW public.mine AS TABLE tuos_views.cash\"");
    ok("rebuild");
    ASSERT_EQ(answers.erase("log head --format csv"), 1U);
    expect_answers(answers);
    write("payments.csv", "payment,member,amount,received\nBK-409," + GetParam().member + ",252000,2026-10-20 10:00\n");
    ok("import payments.csv --at 2026-10-21");
    EXPECT_EQ(csv("log list --type payment").back().at("subject"), GetParam().member);
    EXPECT_THAT(ok("with-db -- psql -c \"TABLE public.mine\" -c \"TABLE tuos_views.acts\""), HasSubstr("BK-409"));
    EXPECT_EQ(csv("ledger trial --at 2026-10-21"), csv("ledger trial --at 2026-10-21 --keep-after 0"));
    ok("verify" + history.against_checkpoint());
    expect_replay(*this, history);
    write("done", "");
    EXPECT_EQ(finish(holder).status, 0);
  }
};

TEST_P(ReleasedCluster, OpensAsItWasLeftOrIsRefusedWhereItsPostgresIsMissing) {
  ASSERT_EQ(run_tool({"tar", "--extract", "--xz", "--no-same-owner", "--file", stem + ".tar.xz", "-C", folder}), 0);
  if (geteuid() == 0) {
    const char* owner = getpwnam("postgres") != nullptr ? "postgres:" : "nobody:";
    ASSERT_EQ(run_tool({"chown", "--recursive", owner, path("cluster/data")}), 0);
  }
  ASSERT_EQ(read("cluster/data/PG_VERSION"), "15\n");
  const std::map<std::string, std::string> before = files_below(path("cluster/data"));
  const Outcome opened = run("log head");
  if (opened.status == 0 || path_exists("/usr/lib/postgresql/15/bin/postgres")) {
    expect_whole_and_writable();
    return;
  }
  EXPECT_EQ(opened.status, 4);
  EXPECT_THAT(opened.err, HasSubstr("PostgreSQL 15, which is not installed"));
  EXPECT_TRUE(files_below(path("cluster/data")) == before);
}

// So the release's tables are also opened under a PostgreSQL that cannot read its files.
TEST_P(ReleasedCluster, OpensFromItsDump) {
  ok("init");
  ok(
      fmt::format("with-db -- sh -c \"xz --decompress --stdout '{}.sql.xz' | psql -U postgres -v ON_ERROR_STOP=1 "
                  "-c 'DROP SCHEMA tuos, tuos_views CASCADE' -f -\"",
                  stem));
  expect_whole_and_writable();
}

INSTANTIATE_TEST_SUITE_P(Each, ReleasedCluster,
                         ::testing::Values(KeptCluster{"defaults", "BANGKA"}, KeptCluster{"office", "DAGAT"}),
                         case_name<KeptCluster>);

}  // namespace
}  // namespace tuos::testing
