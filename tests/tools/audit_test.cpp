#include <filesystem>

#include "events/billing_events.hpp"
#include "events/bytes.hpp"
#include "events/log_writer.hpp"
#include "events/postgres/migrations.hpp"
#include "tests/support/office.hpp"
#include "tools/io/readers/zip_reader.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos::testing {
namespace {

class Audit : public ::testing::Test, public Office {
 protected:
  Audit() {
    bill_one_day();
    reading = std::stoll(csv("log list --type readings").at(2).at("position"));
  }

  std::string bad_from(Position position) const { return fmt::format("bad from position {}:", position); }

  Position reading = 0;
};

TEST_F(Audit, VerifyNamesAChangeToAnyColumn) {
  sql("CREATE TABLE public.kept AS TABLE tuos.events");
  for (const char* change :
       {"block = set_byte(block, 40, get_byte(block, 40) # 1)", "body = body || ' '", "batch = 1", "type = 'prices'",
        "version = 2", "key = position::text", "subject = 'OTHER'", "trading_day = trading_day + 1",
        "trading_day = NULL", "trading_day = 'infinity'", "business_time = business_time + '1 microsecond'",
        "recorded_time = '-infinity'", "actor = 'someone'", "reason = 'x'", "source_name = 'other.csv'",
        "source_sha256 = ''", "leaf_hash = sha256('')", "subtree_hash = sha256('')"}) {
    tamper(fmt::format("UPDATE tuos.events SET {} WHERE position IN ({}, {})", change, reading, reading + 3));
    EXPECT_THAT(fails("verify", 3), HasSubstr(bad_from(reading))) << change;
    tamper("DELETE FROM tuos.events; INSERT INTO tuos.events TABLE public.kept");
  }
  ok("verify");
}

TEST_F(Audit, VerifyNamesARemovedOrReorderedEventAndSettlementRefusesAChangedOne) {
  tamper(
      fmt::format("UPDATE tuos.events SET position = position + 9000 WHERE position IN ({0}, {0} + 1); "
                  "UPDATE tuos.events SET position = 9001 + 2 * {0} - position WHERE position > 9000",
                  reading + 2));
  EXPECT_THAT(fails("verify", 3), HasSubstr(bad_from(reading + 2)));
  EXPECT_THAT(fails("settle 2026-06", 3), HasSubstr("does not match its hash"));
  fails("checkpoint --out c.json", 3);
  fails("log export --out log", 3);
  EXPECT_FALSE(path_exists(path("log")));
  tamper(fmt::format("DELETE FROM tuos.events WHERE position IN ({0}, {0} + 2, {0} + 3)", reading));
  EXPECT_THAT(fails("verify", 3), HasSubstr(bad_from(reading) + " that event is missing"));
  EXPECT_THAT(fails("replay", 3), HasSubstr("different"));
}

TEST_F(Audit, ACheckpointCatchesACutTailAndARehashedHistory) {
  ok(fmt::format("checkpoint --out early.json --as-of {}", reading + 2));
  ok("checkpoint --out c.json");
  correct_camia("-1", "2026-08-01");
  ok("verify --checkpoint c.json");

  const Office forged;
  forge(forged, reading + 2, [&](Event& event) { event.actor += event.position == reading ? "x" : ""; });
  forged.ok("verify");
  EXPECT_THAT(forged.fails("verify --checkpoint " + path("early.json"), 3), HasSubstr("rewritten and rehashed"));

  tamper(fmt::format("DELETE FROM tuos.events WHERE position > {}", reading));
  ok("verify");
  EXPECT_THAT(fails("verify --checkpoint c.json", 3), HasSubstr(bad_from(reading + 1)));
}

TEST_F(Audit, ASignedCheckpointHoldsOnlyWithItsKeyAndItsWords) {
  ok("keygen --out ours");
  ok("keygen --out theirs");
  fails("keygen --out ours");
  EXPECT_EQ(std::filesystem::status(path("ours")).permissions() & std::filesystem::perms::group_all,
            std::filesystem::perms::none);
  ok("checkpoint --out c.json --key ours");
  ok("checkpoint --out unsigned.json");
  EXPECT_THAT(ok("verify --checkpoint c.json --public-key ours.pub"), HasSubstr("signed checkpoint"));
  EXPECT_THAT(run("verify --checkpoint c.json").err, HasSubstr("signature was not checked"));
  fails("verify --checkpoint c.json --public-key theirs.pub", 3);
  fails("verify --checkpoint unsigned.json --public-key ours.pub", 3);
  std::string text = read("c.json");
  write("c.json", text.replace(text.find("\"position\": ") + 12, 1, "1"));
  fails("verify --checkpoint c.json --public-key ours.pub", 3);
  fails("verify --checkpoint ours.pub");
}

TEST_F(Audit, ProofsAreCheckedWithNoDatabase) {
  ok("checkpoint --out old.json --as-of 101");
  ok("checkpoint --out new.json");
  ok(fmt::format("proof inclusion {} --out in.json", reading));
  ok("proof consistency 101 --out grew.json");
  EXPECT_THAT(ok("proof check in.json --checkpoint new.json --db nowhere"),
              HasSubstr(fmt::format("includes event {}, readings", reading)));
  ok("proof check grew.json --checkpoint old.json --db nowhere");
  fails("proof check in.json --checkpoint old.json", 3);
  for (const char* name : {"in.json", "grew.json"}) {
    std::string text = read(name);
    char& digit = text[text.find('"', text.find("\"path\": [") + 9) + 1];
    digit = digit == '0' ? '1' : '0';
    write(name, text);
    fails(std::string("proof check ") + name, 3);
  }
}

TEST_F(Audit, ReplayCatchesAFalseStatementEvenInAWellHashedLog) {
  const Office forged;
  forge(forged, head(), [&](Event& event) {
    if (event.position != head()) return;
    auto [id, statement] = read_statement(event);
    statement.lines[Charge::energy].amount += Money{1};
    event.body = to_events(tuos::Run{.order = {id}, .statements = {statement}}).at(1).body;
  });
  forged.ok("verify");
  forged.ok("rebuild");
  forged.ok("replay 2026-06-P1");
  EXPECT_THAT(forged.fails("replay", 3), HasSubstr("energy was issued with PHP 0.01"));
  forged.fails("statement export 2026-06-F --out out", 3);
  forged.fails("statement allocation 2026-06-F AGILA", 3);
}

TEST_F(Audit, AChangedOrUnreadableNodeIsFoundByWhatUsesTheRegisterAndByReplay) {
  const Position node = std::stoll(csv("log list --type node").back().at("position"));
  const Office forged;
  forge(forged, node, [&](Event& event) { event.body = event.position == node ? "{}" : event.body; });
  EXPECT_THAT(forged.fails("replay", 3), HasSubstr(fmt::format("event {} cannot be read", node)));

  tamper(fmt::format("UPDATE tuos.events SET actor = 'another' WHERE position = {}", node));
  for (const char* command : {"settle 2026-06 --threads 1", "settle 2026-06 --threads 2", "replay"})
    EXPECT_THAT(fails(command, 3), HasSubstr(fmt::format("event {} does not match its hash", node)));
}

TEST_F(Audit, ReplayCatchesAlteredProjectionsAndRebuildRestoresThem) {
  const std::string lines = ok("statement lines 2026-06-F");
  for (const char* damage : {"UPDATE tuos_views.lines SET amount = amount + 0.01 WHERE account = 'GABI'",
                             "DELETE FROM tuos_views.runs WHERE kind = 'final'", "DROP TABLE tuos_views.lines",
                             "INSERT INTO tuos_views.lines VALUES (99999, 'r', 's', 'a', 'm', 'energy', 0, 1)",
                             "DROP SCHEMA tuos_views CASCADE"}) {
    sql(damage);
    EXPECT_THAT(fails("replay", 3), HasSubstr("`tuos rebuild` restores them")) << damage;
    EXPECT_EQ(ok("statement lines 2026-06-F"), lines);
    ok("rebuild");
    ok("replay");
  }
}

TEST_F(Audit, TheReadOnlyRoleCanRunEveryCheckAndWriteNothing) {
  ok("rebuild");
  environment = {"TUOS_DB=" + url("tuos_auditor")};
  for (const char* check :
       {"status", "replay", "checkpoint --out c.json", "verify --checkpoint c.json", "explain 2026-06-F GABI",
        "diff 2026-06-P1", "statement export 2026-06-F --out out", "pack create 2026-06-F --out p.zip",
        "proof inclusion 1", "log export --out log", "log list", "settle 2026-06", "dispute list"}) {
    ok(check);
  }
  EXPECT_EQ(value("SELECT amount::text FROM tuos_views.lines WHERE run = '2026-06-F' AND account = 'CAMIA' AND charge "
                  "= 'energy'",
                  "tuos_auditor"),
            "-33590090.68");
  EXPECT_EQ(
      value("SELECT body->>'name' FROM tuos_views.events WHERE type = 'account' AND subject = 'GABI'", "tuos_auditor"),
      "Gabi Power");
  write("h.csv", "holiday,name\n2030-01-01,New Year\n");
  EXPECT_THAT(fails("import h.csv", 4), HasSubstr("permission denied"));
  fails("rebuild", 4);
}

TEST_F(Audit, APackIsCheckedAndRecomputedWithNoDatabase) {
  correct_camia("-1", "2026-08-01");
  ok("issue adjustment 2026-06 --reason Meter --at 2026-08-02");
  ok("checkpoint --out c.json");
  correct_camia("-2", "2026-08-03");
  ok("pack create 2026-06-A1 --out p.zip --checkpoint c.json");
  EXPECT_THAT(ok("pack check p.zip --checkpoint c.json --db nowhere"), HasSubstr("comes out exactly as issued"));
  ok("pack create 2026-06-F --out later.zip");
  ok("pack check later.zip");
  fails("pack check later.zip --checkpoint c.json", 3);

  for (const std::string victim : {"events/0001.bin", "lines.csv"}) {
    const auto changed = [&](const AddMember& add) {
      const Limits limits;
      UnpackBudget budget(limits, 0);
      for_each_zip_member(read("p.zip"), budget, [&](const std::string& name, const ByteStream& content) {
        std::string bytes = read_all(content, 1 << 30);
        if (name == victim) bytes[bytes.size() / 2] ^= 1;
        add(name, bytes);
      });
    };
    write("changed.zip", zip_of(changed));
    fails("pack check changed.zip", 3);
  }
}

TEST_F(Audit, AnExportedLogRestoresToTheSameRoot) {
  ok("log export --out log");
  const Office copy;
  copy.ok("log restore " + path("log"));
  copy.ok("log restore " + path("log"));
  EXPECT_EQ(copy.ok("log head"), ok("log head"));
  copy.ok("replay");

  const Office other;
  other.ok("init");
  EXPECT_THAT(other.fails("log restore " + path("log")), HasSubstr("not the beginning"));
  std::string bytes = read("log");
  write("cut", bytes.substr(0, bytes.size() - 1));
  bytes[bytes.size() - 9] ^= 1;
  write("changed", bytes);
  for (const char* name : {"cut", "changed"})
    EXPECT_THAT(other.fails("log restore " + path(name), 3), HasSubstr("damaged"));
}

}  // namespace
}  // namespace tuos::testing
