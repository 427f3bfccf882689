#include "tools/demo/demo.hpp"

#include "tools/audit/replay.hpp"
#include "tools/audit/verify.hpp"
#include "tools/documents/statement_text.hpp"
#include "tools/generator/generate.hpp"
#include "tools/generator/invented_day.hpp"
#include "tools/import/import.hpp"
#include "tools/use_cases/disputes.hpp"
#include "tools/use_cases/issuing.hpp"
#include "tools/use_cases/runs.hpp"
#include "tools/use_cases/statement_export.hpp"

namespace tuos {
namespace {

constexpr Period june{2026, 6};
constexpr RunId final_run{june, RunKind::final};
constexpr RunId adjustment{june, RunKind::adjustment};
constexpr const char* demo_actor = "demo";
constexpr const char* customer = "BANAAG";

/// The steps that write. Each is dated, so the story is the same whenever it is told.
class Story {
 public:
  Story(Session& session, std::string folder) : session_(session), folder_(std::move(folder)) {}

  void bill_the_month() {
    generate_market({.folder = folder_ + "/input", .period = june, .threads = session_.settings.threads});
    import_files(at("2026-06-29 09:00"), {.paths = {folder_ + "/input"}});
    issue_run(at("2026-07-02 10:00"), {june, RunKind::preliminary});
    issue_run(at("2026-07-13 10:00"), {june, RunKind::final});
  }

  void settle_a_dispute() {
    take_dispute_step(
        at("2026-08-03 11:00"),
        {.dispute = "D-1", .run = final_run, .account = customer, .reason = "Our meter read high on 10 June"});
    take_dispute_step(at("2026-08-20 15:00"),
                      {.dispute = "D-1", .step = Step::resolved, .reason = "A test found the meter 10% fast"});
    const std::string path = folder_ + "/corrected_readings.csv";
    write_file(path, corrected_readings());
    import_files(at("2026-08-21 09:00"), {.paths = {path}, .reason = "Meter test for dispute D-1"});
    issue_run(at("2026-08-24 10:00"), {june, RunKind::adjustment, "D-1"});
  }

 private:
  const Session& at(const char* time) {
    session_.settings.at = Moment::parse(time).value();
    return session_;
  }

  static std::string corrected_readings() {
    const InventedMarket market(MarketSize::small, 1, GenerateRequest().seed);
    const Date date = Date::parse("2026-06-10").value();
    const auto node = std::find_if(market.nodes.begin(), market.nodes.end(),
                                   [](const InventedNode& each) { return each.node.account == customer; });
    const Curve<Energy> read = InventedDay(market, date).readings.at(node - market.nodes.begin());
    std::string text = "node,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      text += fmt::format("{},{},{}\n", node->node.id, Interval{date, slot}.text(),
                          Energy{read[slot].units * 10 / 11}.text());
    }
    return text;
  }

  Session& session_;
  std::string folder_;
};

/// Whether the story is already in the log. Refuses a log that holds anything else.
bool already_told(const Session& session, const std::string& where) {
  bool told = false;
  bool used = false;
  session.log().scan({.undated = true}, [&](const Event& event) {
    told = told || (event.actor == demo_actor && event.key == "run " + adjustment.text());
    used = used || event.actor != "tuos";
  });
  if (!told && (used || !session.log().periods(session.position()).empty())) {
    throw Refusal(
        "{} already holds other data, and invented data could never be taken out of it; give the demo a new "
        "place with --db or --out",
        where);
  }
  return told;
}

void narrate(const Session& session, const std::string& folder, Report& report) {
  const Snapshot now = session.snapshot();
  const auto lines_of = [&](const RunId& id) {
    export_statements(now, id, folder + "/statements/" + id.text(), "");
    return line_table({statement_of(now.run(now.run_header(id)), customer)}).view({"charge", "mwh", "amount", "note"});
  };
  report.data = run_table(now.runs(june));
  report.say("An invented market of 12 accounts, 24 nodes and 12 contracts traded from 26 May to 25 June 2026.");
  report.show(report.data.view({"run", "issued", "due", "statements", "payable"}),
              "1. Its prices, readings and contracts were imported and billed:");
  report.show(lines_of(final_run),
              "2. The final statement of Banaag Electric, a customer (a negative amount is paid by it):");
  report.show(lines_of(adjustment),
              "3. It disputed a day's readings and won. The adjustment gives it back the difference, with interest:");
  verify_log(session.log(), now.position(), {});
  report.exit_status = replay_runs(session, std::nullopt).exit_status;
  report.say(fmt::format("4. All {} match their hashes, and every run {} from the events alone.",
                         counted(now.position(), "event"),
                         report.exit_status == 0 ? "replays exactly" : "should replay, but one does not,"));
}

}  // namespace

Report run_demo(Settings settings, const std::string& folder) {
  // A URL may hold a password, so it is not repeated.
  const std::string where = is_connection_string(settings.database) ? "URL" : shell_word(settings.database);
  settings.actor = demo_actor;
  settings.as_of.reset();
  Session session(settings, Access::create);
  if (!already_told(session, where == "URL" ? "the database" : where)) {
    Story story(session, folder);
    story.bill_the_month();
    story.settle_a_dispute();
  }
  Report report;
  narrate(session, folder, report);
  const std::string tuos = fmt::format("  {} --db {} ", shell_word(program_invocation_name), where);
  report.say("");
  report.say("Where to look next:");
  report.say(fmt::format("  cat {}", shell_word(folder + "/statements/2026-06-F/BANAAG/statement.txt")));
  for (const char* command : {"status", "surplus 2026-06", "explain 2026-06-F BANAAG --interval \"2026-06-10 18:05\"",
                              "diff 2026-06-F 2026-06-A1 --account TALA", "log list --type dispute-step"}) {
    report.say(tuos + command);
  }
  return report;
}

}  // namespace tuos
