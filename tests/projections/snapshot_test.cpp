// A snapshot saves time, and never changes an answer.

#include "events/bytes.hpp"
#include "events/postgres/postgres_log.hpp"
#include "projections/cache/snapshot_bytes.hpp"
#include "projections/cache/snapshot_seal.hpp"
#include "projections/changes.hpp"
#include "projections/unchanged_periods.hpp"
#include "settlement/dependence.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/served.hpp"
#include "tools/io/system/files.hpp"

namespace tuos::testing {
namespace {

/// Four months up to June 2026, in which six members owe six others.
class Snapshots : public ::testing::Test, public Office {
 protected:
  Snapshots() { environment.emplace_back("TUOS_KEEP_AFTER=1"); }

  /// Of an invented history it takes only the charges, the runs, the payments that were keyed and the first payouts.
  void enter_history(std::size_t steps_left_out = 0, const std::string& size = "--history 4") const {
    ok("generate --out . " + size);
    std::vector<std::string> steps{"import accounts.csv parameters.csv securities.csv --at 2026-02-26"};
    for (Period period{2026, 3}; period.month <= 6; period = period.plus(1)) {
      const std::string name = period.text();
      const Date end = period.last_day();
      if (!path_exists(path(name + "-charges.csv"))) continue;
      steps.insert(steps.end(), {fmt::format("import {}-charges.csv --at {}", name, (end + 1).text()),
                                 fmt::format("issue preliminary {} --at {}", name, (end + 7).text()),
                                 fmt::format("issue final {} --at {}", name, (end + 18).text()),
                                 fmt::format("import {}-payments.csv --at {}", name, (end + 35).text()),
                                 fmt::format("payout {}-F --at {}", name, (end + 35).text())});
    }
    for (const std::string& step : std::span(steps).first(steps.size() - steps_left_out)) ok(step);
  }

  void expect_same_answers(const std::string& options = "") const {
    for (const std::string question : {"status", "prudential", "notices", "ledger balances", "ledger ageing"}) {
      const std::string asked = question + " --at 2026-08-20" + options;
      EXPECT_EQ(ok(asked), ok(asked + " --keep-after 0")) << asked;
    }
  }

  /// Changes the snapshot and seals it anew, as only someone who means to could.
  void forge_snapshot(const std::function<void(Snapshot&)>& change) const {
    Snapshot state =
        unpacked_snapshot(expanded(from_hex(value("SELECT encode(state, 'hex') FROM tuos_views.kept")).value()));
    change(state);
    const std::string bytes = compressed(packed(state));
    sql(fmt::format("UPDATE tuos_views.kept SET state = '\\x{}', seal = '\\x{}'", to_hex(bytes),
                    to_hex(sha256({PostgresLog(url()).head(state.position).root, bytes}))));
  }
};

template <class Records, class Amount>
void double_last(Lazy<Records>& records, Amount amount) {
  Records changed = *records;
  amount(changed.back()).units *= 2;
  records = Lazy<Records>::of(std::move(changed));
}

void double_last_receipt(Snapshot& state) {
  double_last(state.receipts, [](auto& each) -> Money& { return each.amount; });
}

TEST_F(Snapshots, BackdatedAndWithdrawnEntriesGiveTheAnswersOfTheEventsAlone) {
  enter_history();
  ASSERT_EQ(value("SELECT count(*)::text FROM tuos_views.kept"), "1");
  const std::string before = " --as-of " + std::to_string(head());
  write("late.csv", "payment,member,amount,received\nX-1,TALA,1000,2026-04-02\n");
  write("rate.csv", "parameter,value,from\ninterest_rate,9,2026-05-01\n");
  write("holiday.csv", "holiday,name\n2026-05-25,Proclaimed\n");
  write("charge.csv", "charge,account,day,amount,reason\nC-2026-03-BANAAG,BANAAG,2026-04-25,-7,Moved\n");
  for (const std::string step : {"withdraw --file 2026-04-payments.csv --reason Slip", "import late.csv",
                                 "import rate.csv", "import holiday.csv", "import charge.csv",
                                 "import 2026-04-payments.csv", "payment reverse X-1 --reason Returned"}) {
    SCOPED_TRACE(step);
    // The first leaves the snapshot behind, and the second renews it.
    ok(step + " --at 2026-08-10 --keep-after 0");
    expect_same_answers();
    ok("rebuild --at 2026-08-10");
    expect_same_answers();
  }
  expect_same_answers(before);
  EXPECT_THAT(ok("status --at 2026-08-20"), HasSubstr("tuos issue adjustment 2026-03"));
  EXPECT_THAT(ok("import 2026-03-payments.csv --at 2026-08-11"), HasSubstr("nothing was recorded"));
  ok("replay");
}

TEST_F(Snapshots, DamageIsPassedOverAndFoundByReplay) {
  enter_history(1);
  for (const char* damage : {"state = set_byte(state, 40, get_byte(state, 40) # 1)", "state = substr(state, 1, 100)",
                             "position = position - 1", "position = 1000000", "seal = ''"}) {
    SCOPED_TRACE(damage);
    sql(std::string("UPDATE tuos_views.kept SET ") + damage);
    expect_same_answers();
    EXPECT_EQ(ok("payout 2026-06-F --dry-run --at 2026-08-01"),
              ok("payout 2026-06-F --dry-run --at 2026-08-01 --keep-after 0"));
    EXPECT_THAT(fails("replay", 3), HasSubstr("tuos_views.kept is damaged"));
    ok("rebuild");
    ok("replay");
  }
  sql("DROP TABLE tuos_views.kept");
  ok("payout 2026-06-F --at 2026-08-01");
  ok("replay");
}

TEST_F(Snapshots, AForgeryIsFoundByReplayAndReachesNoRunAndNoPayout) {
  enter_history(3);
  forge_snapshot(
      [&](Snapshot& state) { double_last(state.charges, [](auto& each) -> Money& { return each.value.amount; }); });
  ASSERT_NE(ok("settle 2026-06"), ok("settle 2026-06 --keep-after 0"));
  EXPECT_THAT(fails("replay", 3), HasSubstr("tuos_views.kept is not what the log gives"));
  ok("issue final 2026-06 --at 2026-07-13");
  ok("replay");

  write("part.csv", "payment,member,amount,received\nX-1,BANAAG,1000,2026-07-22\n");
  ok("import part.csv --at 2026-07-22");
  forge_snapshot(double_last_receipt);
  ASSERT_NE(ok("ledger balances"), ok("ledger balances --keep-after 0"));
  const std::string trial = "payout 2026-06-F --at 2026-07-28 --dry-run";
  ASSERT_NE(ok(trial), ok(trial + " --keep-after 0"));
  write("controls.csv", "parameter,value,from\ncontrols,enforced,2026-07-22\n");
  ok("import controls.csv --at 2026-07-22 --keep-after 0");
  const std::string payout = "payout 2026-06-F --at 2026-07-28 --override Short";
  const Records due = csv(payout + " --dry-run --keep-after 0");
  EXPECT_EQ(csv(payout), due);
  EXPECT_THAT(fails("replay", 3), HasSubstr("The runs are as issued, but the projections are not"));
}

TEST_F(Snapshots, ALongLogIsReplayedAlikeOnAnyThreadsAndNoRowOfItsViewsEscapes) {
  // Some thousands of events, whose rows are checked in several slices.
  enter_history(0, "--size national --history 2");

  const std::string whole = ok("replay --threads 1");
  EXPECT_EQ(ok("replay --threads 3"), whole);

  const std::string lines = "SELECT md5(string_agg(l::text, '' ORDER BY l::text)) FROM tuos_views.lines l";
  const std::string before = value(lines);
  sql("UPDATE tuos_views.cash SET amount = 0 WHERE position IN ((SELECT min(position) FROM tuos_views.cash), "
      "(SELECT max(position) FROM tuos_views.cash)); "
      "INSERT INTO tuos_views.notices SELECT n, 'M', 'forged', NULL, 1, '2026-01-01' FROM unnest('{-1, 1, "
      "999999}'::int[]) n; "
      "DELETE FROM tuos_views.lines");
  std::map<std::string, int> named;
  for (const Record& row : parse_csv(run("replay --format csv").out)) {
    if (row.at("result") == "different") ++named[row.at("detail").substr(0, row.at("detail").find(" ("))];
  }
  EXPECT_EQ(named, (std::map<std::string, int>{{"tuos_views.cash lacks", 2},
                                               {"tuos_views.cash wrongly holds", 2},
                                               {"tuos_views.lines lacks", 10},
                                               {"tuos_views.notices wrongly holds", 3}}));
  ok("rebuild");
  EXPECT_EQ(value(lines), before);
  EXPECT_EQ(ok("replay"), whole);
}

TEST_F(Snapshots, AStandbyUsesItAndAnswersTheSame) {
  const LoopbackServer primary;
  environment.front() = "TUOS_DB=" + primary.url();
  enter_history();
  const std::string answer = ok("ledger balances --keep-after 0");
  const LoopbackServer standby(&primary);
  environment.front() = "TUOS_DB=" + standby.url();
  EXPECT_EQ(standby.value("SELECT count(*)::text FROM tuos_views.kept"), "1");
  EXPECT_EQ(ok("ledger balances"), answer);
  expect_same_answers();
  ok("replay");
}

TEST_F(Snapshots, AServerFollowsWhatIsEnteredBehindItsBack) {
  enter_history();
  const std::string staff = make_token(*this, "operator");
  const std::string own = make_token(*this, "member", "BANAAG");
  const std::string other = make_token(*this, "member", "AMIHAN");
  const Served warm(*this, "--at 2026-08-20");
  const Served cold(*this, "--at 2026-08-20 --keep-after 0");
  const std::string explanation = "/api/explain?run=2026-06-P1&account=BANAAG";
  const auto expect_same_replies = [&] {
    for (const std::string& token : {staff, own, other, staff, own}) {
      for (const std::string& address :
           {std::string("/api/ledger"), explanation, explanation + "&limit=1&offset=1", explanation + "&as_of=100",
            std::string("/api/statement/file?run=2026-06-F&account=BANAAG&name=all.zip")})
        EXPECT_EQ(warm.get(token, address).body, cold.get(token, address).body) << address;
    }
  };
  expect_same_replies();
  EXPECT_EQ(warm.get(own, explanation).status, 200);
  EXPECT_EQ(warm.get(other, explanation).status, 404);
  ok("withdraw --file 2026-04-payments.csv --reason Slip --at 2026-08-10");
  ok("withdraw --run 2026-06-P1 --reason Slip --at 2026-08-10");
  expect_same_replies();
  EXPECT_THAT(warm.get(own, explanation).body, HasSubstr("withdrawn"));
}

TEST_F(Snapshots, AServersReplayFindsAndDropsAWrongCopyInItsMemory) {
  enter_history();
  const std::string staff = make_token(*this, "operator");
  const Served cold(*this, "--at 2026-08-20 --keep-after 0");
  const std::string truth = cold.get(staff, "/api/ledger").body;
  forge_snapshot([](Snapshot& state) {
    double_last_receipt(state);
    state.checkpoint = nullptr;
  });
  const Served warm(*this, "--at 2026-08-20");
  ASSERT_NE(warm.get(staff, "/api/ledger").body, truth);
  ok("rebuild");
  ok("replay");

  const std::string replay = "/api/replay?run=2026-06-F";
  EXPECT_THAT(warm.get(staff, replay).body, HasSubstr("copy of the snapshot is not what the log gives"));
  EXPECT_EQ(warm.get(staff, "/api/ledger").body, truth);
  // A copy that is only older than the table's is no fault.
  ok("rebuild --at 2026-05-20");
  EXPECT_EQ(warm.get(staff, replay).body, cold.get(staff, replay).body);
}

TEST_F(Snapshots, AnUploadAfterAnUploadSeesWhatWasEnteredBetween) {
  write("accounts.csv", "account,name,category\nG,Gen,generator\n");
  write("nodes.csv", "node,account,kind,capacity_mw\nG1,G,generator,10\n");
  ok("import accounts.csv nodes.csv");
  const std::string staff = make_token(*this, "operator");
  const Served site(*this, "--at 2026-06-26");
  const auto offer = [&](int mw, int price) {
    return site
        .post(staff, "/api/uploads?name=offer.csv",
              fmt::format("node,product,first_interval_end,last_interval_end,mw,price\n"
                          "G1,energy,2026-06-27 00:05,2026-06-27 01:00,{},{}\n",
                          mw, price))
        .status;
  };
  EXPECT_EQ(offer(10, 1), 200);
  EXPECT_EQ(offer(10, 2), 200);
  EXPECT_EQ(offer(20, 3), 422);
  write("nodes.csv", "node,account,kind,capacity_mw\nG1,G,generator,20\n");
  ok("import nodes.csv");
  EXPECT_EQ(offer(20, 3), 200);
  EXPECT_EQ(
      site.post(staff, "/api/uploads?name=nodes.csv", "node,account,kind,capacity_mw\nG1,G,generator,30\n").status,
      200);
  EXPECT_EQ(offer(30, 4), 200);
  EXPECT_EQ(value("SELECT count(*)::text FROM tuos.events WHERE type = 'offer'"), "4");
}

/// Behind the seal, so that only bytes that were sealed anew get this far.
TEST(SnapshotBytes, ThatAreCutShortOrClaimTooMuchAreFound) {
  Snapshot snapshot{.position = 7, .billed = std::make_shared<const BilledMembers>(BilledMembers{{3}, {"A"}})};
  snapshot.receipts = Lazy<std::vector<Timed<Receipt>>>::of({{{"R-1", "A", {-500}, moment("2026-07-01")}, 5}});
  const std::string bytes = packed(snapshot);
  EXPECT_EQ(unpacked_snapshot(bytes).receipts->at(0).amount.units, -500);
  for (std::size_t size = 0; size < bytes.size(); ++size)
    EXPECT_THROW(unpacked_snapshot(bytes.substr(0, size)), Discrepancy) << size;
  EXPECT_THROW(unpacked_snapshot(bytes + '\0'), Discrepancy);
  // After the position come the charges: one byte, which says that there are none. Nine bytes now say 2^62.
  ASSERT_EQ(bytes.substr(0, 3), std::string("\x0E\x01\x00", 3));
  const Snapshot boastful = unpacked_snapshot("\x0E\x09" + std::string(8, '\x80') + '\x40' + bytes.substr(3));
  EXPECT_THROW(*boastful.charges, Discrepancy);
}

/// `status` passes over a period that `UnchangedPeriods` vouches for.
TEST_F(Snapshots, NoPeriodWithAChangeIsTakenForUnchanged) {
  ok("import " + source_path("tests/fixtures/every-kind") + " --at 2026-06-26 --reason All");
  const PostgresLog log(url());
  std::vector<Event> events = log.read({});
  const Position size = std::ssize(events);
  for (Event& event : events) event.batch = event.position;
  const EventList source(events);
  int vouched = 0;
  for (Position position = size; position > 1 && events[position - 1].source.name != "parameters.csv"; --position) {
    const LogView now(source, position, 1);
    const UnchangedPeriods unchanged(now);
    for (const Period period : {Period{2026, 5}, Period{2026, 6}, Period{2026, 7}}) {
      if (!unchanged(period, position - 1)) continue;
      ++vouched;
      const Event& last = events[position - 1];
      EXPECT_FALSE(settles_differently(now.at(position - 1).reference(), now.reference(), period) ||
                   (last.trading_day && may_change_amounts(last) && period.range().contains(*last.trading_day)))
          << period.text() << " " << last.type;
    }
  }
  EXPECT_GT(vouched, 30);
}

}  // namespace
}  // namespace tuos::testing
