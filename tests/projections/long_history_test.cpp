// An invented office's history, and the work that must not grow with it.

#include <sstream>

#include "events/bytes.hpp"
#include "events/postgres/postgres_log.hpp"
#include "projections/bank.hpp"
#include "projections/cache/snapshot_bytes.hpp"
#include "projections/cache/snapshot_seal.hpp"
#include "projections/unchanged_periods.hpp"
#include "projections/withholding.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// Counts the events that are read through it, by type.
class CountingSource : public EventSource {
 public:
  explicit CountingSource(const EventSource& whole) : whole_(whole) {}

  std::vector<Event> read(const Selection& selection) const override {
    std::vector<Event> events = whole_.read(selection);
    for (const Event& each : events) ++counts[each.type];
    return events;
  }

  mutable ByName<int> counts;

 private:
  const EventSource& whole_;
};

class InventedOffice : public ::testing::Test, public Office {
 protected:
  InventedOffice() { environment.emplace_back("TUOS_KEEP_AFTER=1"); }

  /// Takes the steps up to June 2026, and calls `after` with the time of each.
  void enter(int months, const std::function<void(const std::string& at)>& after = nullptr) const {
    ok(fmt::format("generate --out . --history {}", months));
    std::istringstream steps(read("steps.sh"));
    for (std::string step; std::getline(steps, step);) {
      ok(step.substr(step.find(' ') + 1));
      if (after) after(step.substr(step.find(" --at ")));
    }
  }

  void load(const std::string& text, const std::string& options = "") const {
    write("given.csv", text);
    ok("import given.csv --at 2026-08-20 " + options);
  }
};

TEST_F(InventedOffice, HasDefaultsOrdersAdjustmentsAndCertificatesAndEndsSquareWithTheBank) {
  enter(7);
  const Centavos billed = lines("statement lines 2026-05-F");
  for (const Record& each : parse_csv(read("2026-05-charges.csv")))
    EXPECT_EQ(billed.at(each.at("account") + " other"), centavos(each.at("amount") + ".00"));
  const auto count = [&](const std::string& where) {
    return std::stoi(value("SELECT count(*)::text FROM tuos.events WHERE " + where));
  };
  EXPECT_GE(count("type = 'notice' AND body LIKE '%default%'"), 7);
  EXPECT_EQ(count("type = 'run' AND subject LIKE '%-A1'"), 2);
  EXPECT_EQ(count("type = 'regulator-order'"), 3);
  EXPECT_EQ(count("type = 'release'"), 2);
  EXPECT_EQ(count("type = 'account'"), 12 + 2 * 2);
  EXPECT_GE(count("type = 'certificate'"), 7 * 6);
  EXPECT_THAT(ok("ledger balances --at 2026-08-20"), HasSubstr("Nobody owes or is owed anything"));
  EXPECT_THAT(ok("ledger trial --at 2026-08-20 --format csv"), Not(HasSubstr("suspense")));
  EXPECT_THAT(ok("bank reconcile --at 2026-08-20"), HasSubstr("Every centavo"));
  EXPECT_THAT(ok("tax certificates --missing"), HasSubstr("No certificate is missing"));
  EXPECT_THAT(ok("status --at 2026-08-20"), HasSubstr("Nothing needs billing in 6 other periods"));
  ok("replay");
}

TEST_F(InventedOffice, TheWorklistIsTheSameFromTheSnapshotAfterEveryStep) {
  const auto expect_same = [&](const std::string& at) {
    EXPECT_EQ(ok("todo" + at), ok("todo --keep-after 0" + at)) << at;
  };
  enter(2, expect_same);
  const std::string entry = value("SELECT min(position)::text FROM tuos.events WHERE type = 'bank-entry'");
  const std::string earlier = " --as-of " + entry;
  write("keyed.csv", "payment,member,amount,received\nK-1,TALA,5,2026-07-10 10:00\n");
  write("older.csv", "payment,member,amount,received\nK-2,TALA,7,2026-05-10 10:00\n");
  // None of these renews the snapshot.
  for (const std::string& step :
       std::vector<std::string>{"import keyed.csv", "import older.csv", "bank unmatch " + entry + " --reason Slip",
                                "withdraw --file keyed.csv --reason Slip"}) {
    SCOPED_TRACE(step);
    const std::string before = ok("todo --at 2026-08-20");
    ok(step + " --at 2026-08-10 --keep-after 0");
    EXPECT_NE(ok("todo --at 2026-08-20"), before);
    expect_same(" --at 2026-08-20");
    expect_same(" --at 2026-08-20" + earlier);
    ok("rebuild --at 2026-08-10");
  }
  ok("replay");
}

TEST_F(InventedOffice, NoCertificateOrOldBankEntryIsReadForOtherWork) {
  enter(3);
  const PostgresLog log(url());
  const CountingSource source(log);
  const std::string stored = from_hex(value("SELECT encode(state, 'hex') FROM tuos_views.kept")).value();
  const auto snapshot = std::make_shared<const Snapshot>(unpacked_snapshot(expanded(stored)));
  const LogView now(source, log.size(), 1, snapshot);
  EXPECT_EQ(bank_standing(now, books_of(now)).overdue(), 0);
  for (const char* type : {"certificate", "bank-entry", "bank-match"}) EXPECT_EQ(source.counts[type], 0) << type;
  // It is found by its period, and then by its number.
  EXPECT_EQ(certificates_in(now, Period{2026, 4}, "HIRAYA").size(), 1);
  EXPECT_EQ(source.counts["certificate"], 2);
}

TEST_F(InventedOffice, ACorrectedNameBearsOnNoPeriodAndATaxTagOnAllThatBilledTheAccount) {
  enter(2);
  const PostgresLog log(url());
  const auto unchanged = [&] {
    const LogView now(log, log.size(), 1);
    return UnchangedPeriods(now)({2026, 5}, now.run_header({{2026, 5}, RunKind::final}).position);
  };
  const std::string header = "account,name,category,withholding_agent,zero_rated\n";
  load(header + "TALA,Tala Metals,customer,yes,no\nNEW,A Newcomer,customer,no,no\n");
  EXPECT_TRUE(unchanged());
  load(header + "NEW,A Newcomer,customer,yes,no\n");
  EXPECT_TRUE(unchanged());
  load(header + "TALA,Tala Metals,customer,yes,yes\n");
  EXPECT_FALSE(unchanged());
  const std::string status = ok("status --at 2026-08-20");
  for (const std::string period : {"2026-05", "2026-06"}) {
    EXPECT_THAT(status, HasSubstr("1 event since " + period + "-F"));
    EXPECT_THAT(status, HasSubstr("tuos issue adjustment " + period));
  }
  ok(fmt::format("withdraw --event {} --reason Slip --at 2026-08-20", head()));
  EXPECT_THAT(ok("status --at 2026-08-20"), Not(HasSubstr("issue adjustment")));
}

TEST_F(InventedOffice, ACertificateThatIsMovedCountsOnlyWhereItNowIs) {
  enter(2);
  const Record may = parse_csv(read("2026-05-certificates.csv")).at(1);
  const std::string header = "certificate,period,buyer,seller,amount\n";
  const auto row = [&](const std::string& number, const char* period, const std::string& amount) {
    return header + fmt::format("{},{},{},{},{}\n", number, period, may.at("buyer"), may.at("seller"), amount);
  };
  write("more.csv", row("X-1", "2026-05", "0.01"));
  EXPECT_THAT(fails("import more.csv --at 2026-08-20"), HasSubstr("but its certificates would come to"));
  load(row(may.at("certificate"), "2026-06", "0"));
  for (const std::string& asked : std::vector<std::string>{"", "2026-05", "2026-05 --member " + may.at("seller")}) {
    const Records open = csv("tax certificates --missing " + asked);
    ASSERT_EQ(open.size(), 1) << asked;
    EXPECT_EQ(open[0].at("open"), may.at("amount"));
  }
  EXPECT_THAT(run("import 2026-05-certificates.csv --dry-run --at 2026-08-20").err,
              HasSubstr("undoes a later correction"));
  ok(fmt::format("withdraw --event {} --reason Slip --at 2026-08-20", head()));
  EXPECT_TRUE(csv("tax certificates 2026-05 --missing").empty());
}

}  // namespace
}  // namespace tuos::testing
