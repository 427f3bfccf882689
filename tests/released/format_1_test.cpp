// What release 0.1.0 recorded, every later one must open, verify, replay and export. The fixtures are never made again:
// if a test here fails, a change has broken the stored format, an old formula or an exported byte.

#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include "events/bytes.hpp"
#include "events/sha256.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

struct History {
  const char* name;
  int runs;
  int payouts;
  int notice_batches;
  const char* run_with_workbook = "";
  bool is_signed = true;

  std::string file(const std::string& file_name) const {
    return source_path(fmt::format("tests/fixtures/format-1/{}/{}", name, file_name));
  }
  friend std::ostream& operator<<(std::ostream& out, const History& history) { return out << history.name; }
};

constexpr History trading{.name = "trading", .runs = 4, .run_with_workbook = "2026-03-F"};
constexpr History defaults{.name = "defaults", .runs = 5, .payouts = 2, .notice_batches = 25};
constexpr std::array histories{
    History{.name = "orderly", .runs = 5, .payouts = 3},
    trading,
    History{.name = "members", .runs = 5, .payouts = 2, .notice_batches = 2},
    History{.name = "payouts", .runs = 7, .payouts = 6, .notice_batches = 4},
    History{.name = "receipts", .runs = 7, .payouts = 3, .notice_batches = 9},
    defaults,
    History{.name = "kept-log", .runs = 4, .payouts = 1, .notice_batches = 1, .is_signed = false}};

std::string fixture(const std::string& name) { return source_path("tests/fixtures/format-1/" + name); }

std::string against_checkpoint(const History& history) {
  const std::string key = history.is_signed ? fmt::format(" --public-key \"{}\"", fixture("operator.key.pub")) : "";
  return fmt::format(" --checkpoint \"{}\"{}", history.file("checkpoint.json"), key);
}

void restore(const Office& office, const History& history) {
  office.ok(fmt::format("log restore \"{}\"", history.file("log.tuoslog")));
}

/// The counts show that nothing passed by being left out.
void expect_replay(const Office& office, const History& history) {
  int runs = 0;
  int payouts = 0;
  int notice_batches = 0;
  for (const Record& row : office.csv("replay")) {
    const std::string& item = row.at("run");
    EXPECT_EQ(row.at("result"), "identical") << item;
    if (item.starts_with("2026-")) ++runs;
    if (item.starts_with("payout of ")) ++payouts;
    if (item == "notices") ++notice_batches;
  }
  EXPECT_EQ(runs, history.runs);
  EXPECT_EQ(payouts, history.payouts);
  EXPECT_EQ(notice_batches, history.notice_batches);
}

/// Compares the files below a folder with a list in the layout of sha256sum.
void expect_files(const std::string& folder, const std::string& list) {
  std::map<std::string, std::string> written;
  if (path_exists(folder)) written = files_below(folder);
  std::istringstream lines(read_file(list));
  for (std::string sum, name; lines >> sum >> std::ws && std::getline(lines, name);) {
    const auto file = written.extract(name);
    if (file.empty()) {
      ADD_FAILURE() << name << " is no longer written";
    } else {
      EXPECT_EQ(to_hex(sha256({file.mapped()})), sum) << name << " has changed";
    }
  }
  for (const auto& file : written) ADD_FAILURE() << file.first << " was not written by the release";
}

void expect_documents(const Office& office, const History& history) {
  for (const Record& row : office.csv("runs")) {
    const std::string& run = row.at("run");
    office.ok(fmt::format("statement export {0} --out exports/{0}{1}", run,
                          run == history.run_with_workbook ? " --xlsx" : ""));
  }
  expect_files(office.path("exports"), history.file("exports.sha256"));
  office.ok("notices --all --out letters");
  expect_files(office.path("letters"), history.file("letters.sha256"));
}

class ReleasedHistory : public ::testing::TestWithParam<History> {};

TEST_P(ReleasedHistory, StillOpensReplaysAndExportsTheSameBytes) {
  const Office office;
  restore(office, GetParam());
  office.ok("verify" + against_checkpoint(GetParam()));
  // An upgrade may append the defaults of new parameters, which must change nothing that was issued.
  office.ok("init");
  expect_replay(office, GetParam());
  expect_documents(office, GetParam());
}

INSTANTIATE_TEST_SUITE_P(Format1, ReleasedHistory, ::testing::ValuesIn(histories), [](const auto& each) {
  std::string name = each.param.name;
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST(ReleasedHistories, HoldEveryEventTypeOfFormat1) {
  // Not taken from EventType, which will grow.
  std::istringstream names(
      "account node capacity-list parameter holiday prices readings contract withdrawal run "
      "statement dispute-step link island-node contract-terms intervention pricing-error other-charge claim-step "
      "shared-meter telemetry notified-correction declaration confirmation nullification ordered-prices "
      "reserve-prices reserve-schedule transmission-right link-readings link-schedule instructions must-run "
      "must-run-contest must-run-ruling offer standing-offer payment reversal funds payout deferral security "
      "security-move member-ruling force-majeure notice late-receipt token token-revocation");
  std::set<std::string> expected;
  for (std::string name; names >> name;) expected.insert(name);
  ASSERT_EQ(expected.size(), 50U);

  std::set<std::string> held;
  for (const History& history : histories) {
    const Office office;
    restore(office, history);
    std::istringstream types(office.value("SELECT string_agg(DISTINCT type, ' ') FROM tuos.events"));
    for (std::string type; types >> type;) held.insert(type);
  }
  EXPECT_EQ(held, expected);
}

TEST(ReleasedPack, StillPassesItsCheck) {
  const Office office;
  const std::string pack = fixture("pack/trading-2026-03-A1.zip");
  EXPECT_THAT(office.ok(fmt::format("pack check \"{}\"{}", pack, against_checkpoint(trading))),
              HasSubstr("2026-03-A1"));
}

int run_tool(std::vector<std::string> command) {
  return wait_for_process(start_process({.command = std::move(command)}));
}

/// Unpacks the cluster and makes it the office's database.
void adopt_cluster(Office& office) {
  const std::string archive = fixture("cluster/defaults.tar.xz");
  ASSERT_EQ(run_tool({"tar", "--extract", "--xz", "--no-same-owner", "--file", archive, "--directory", office.folder}),
            0);
  if (geteuid() == 0) {
    const char* owner = getpwnam("postgres") != nullptr ? "postgres:" : "nobody:";
    ASSERT_EQ(run_tool({"chown", "--recursive", owner, office.path("cluster/data")}), 0);
  }
  office.environment = {"TUOS_DB=" + office.path("cluster")};
}

TEST(ReleasedCluster, IsReadAsItWasLeftAndThenWrittenTo) {
  Office office;
  ASSERT_NO_FATAL_FAILURE(adopt_cluster(office));
  const Outcome opened = office.run("with-db -- true");
  ASSERT_EQ(opened.status, 0) << "The released cluster did not start. It needs PostgreSQL "
                              << std::stoi(office.read("cluster/data/PG_VERSION"))
                              << ": install that major version, or name its programs' folder in TUOS_PG_BIN.\n"
                              << opened.err;

  office.ok("verify" + against_checkpoint(defaults));
  expect_replay(office, defaults);
  expect_documents(office, defaults);

  office.ok("with-db -- psql -qc \"CREATE VIEW public.mine AS TABLE tuos_views.cash\"");
  office.write("payments.csv", "payment,member,amount,received\nBK-409,BANGKA,252000,2026-10-20 10:00\n");
  office.ok("import payments.csv --at 2026-10-21");
  EXPECT_EQ(office.csv("log list --type payment").back().at("subject"), "BANGKA");
  EXPECT_THAT(office.ok("with-db -- psql -c \"TABLE public.mine\" -c \"TABLE tuos_views.acts\""), HasSubstr("BK-409"));
  office.ok("verify" + against_checkpoint(defaults));
  expect_replay(office, defaults);
}

}  // namespace
}  // namespace tuos::testing
