#include "tools/dev/demo/demo.hpp"

#include "tools/app/access/tokens.hpp"
#include "tools/app/accounts/closing.hpp"
#include "tools/app/audit/replay.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/billing/statement_export.hpp"
#include "tools/app/cash/payment_files.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/dispatch/dispatch.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/import/defaults.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/dev/generator/generate.hpp"
#include "tools/dev/generator/invented_day.hpp"
#include "tools/dev/generator/invented_grid.hpp"
#include "tools/io/documents/statement_text.hpp"

namespace tuos {
namespace {

constexpr Period june{2026, 6};
constexpr RunId final_run{june, RunKind::final};
constexpr RunId adjustment{june, RunKind::adjustment};
constexpr RunId repricing{june, RunKind::adjustment, 2};
constexpr const char* rerun_interval = "2026-06-18 14:00";
constexpr const char* mistyped_line = "LUZ-L1";
constexpr const char* last_day = "2026-09-22";
constexpr const char* demo_actor = "demo";
constexpr const char* settlement_account = "0000-1111-22";
constexpr const char* customer = "BANAAG";
constexpr const char* short_of_security = "TALA";

/// The steps that write. Each is dated, so the story is the same whenever it is told.
class Story {
 public:
  Story(Session& session, std::string folder) : session_(session), folder_(std::move(folder)) {}

  void bill_the_month() {
    generate_market({.folder = folder_ + "/input", .period = june, .threads = session_.settings.threads});
    import_files(at("2026-06-29 09:00"), {.paths = {folder_ + "/input"}});
    load("2026-06-29 09:30", "details.csv",
         "details_of,name,how_to_pay\nOPERATOR,The Market Operator,\"Example Bank, account 0000-1111-22\"\n");
    open_bank_accounts();
    price_on_a_wrong_limit();
    issue_run(at("2026-07-02 10:00"), {june, RunKind::preliminary});
    call_for_margin();
    issue_run(at("2026-07-13 10:00"), {june, RunKind::final});
    collect_and_pay(final_run, "2026-07-27 11:00", "2026-07-28 10:00");
    import_statement("2026-07-31 18:00");
    close_month(at("2026-08-03 09:00"), {2026, 7});
  }

  void settle_a_dispute() {
    take_dispute_step(
        at("2026-08-03 11:00"),
        {.dispute = "D-1", .run = final_run, .account = customer, .reason = "Our meter read high on 10 June"});
    take_dispute_step(at("2026-08-20 15:00"),
                      {.dispute = "D-1", .step = Step::resolved, .reason = "A test found the meter 10% fast"});
    load("2026-08-21 09:00", "corrected_readings.csv", corrected_readings(), "Meter test for dispute D-1");
    issue_run(at("2026-08-24 10:00"), {june, RunKind::adjustment, "D-1"});
    collect_and_pay(adjustment, "2026-09-03 11:00", "2026-09-04 10:00");
    import_statement("2026-09-04 18:00");
    close_month(at("2026-09-04 18:30"), {2026, 8});
  }

  void rerun_an_interval() {
    const std::string why = std::string("The limit of ") + mistyped_line + " was mistyped";
    load("2026-09-07 09:00", "pricing_error.csv",
         fmt::format("pricing_error,first_interval_end,last_interval_end,reason\nPEN-1,{0},{0},{1}\n", rerun_interval,
                     why));
    import_files(at("2026-09-07 10:00"), {.paths = {folder_ + "/network/lines.csv"}, .reason = why});
    record_prices("2026-09-07 10:30", why, folder_ + "/dispatch/after");
    issue_run(at("2026-09-08 10:00"), {.period = june, .kind = RunKind::adjustment, .reason = why});
    collect_and_pay(repricing, "2026-09-18 11:00", "2026-09-21 10:00");
    import_statement("2026-09-21 18:00");
  }

 private:
  /// The network holds for one day. One line is then entered again, with a limit that has lost a digit.
  void price_on_a_wrong_limit() {
    const Date date = Interval::parse(rerun_interval).value().day;
    ByName<std::string> files = grid_files(market_, date);
    files["forecasts.csv"] = forecast_file(market_, InventedDay(market_, date), date);
    make_folder(folder_ + "/network");
    for (const auto& [name, text] : files) write_file(folder_ + "/network/" + name, text);
    import_files(at("2026-06-17 09:00"), {.paths = {folder_ + "/network"}});
    const LogView now = session_.view();
    const AcLine& line = *now.grid().lines.on(mistyped_line, date);
    load("2026-06-17 10:00", "mistyped_line.csv",
         fmt::format("line,from_bus,to_bus,reactance,resistance,limit_mw,from,to\n{0},{1},{2},{3},{4},{5},{6},{6}\n",
                     line.id, line.from, line.to, line.reactance.text(), line.resistance.text(),
                     line.limit.units / 10 / narrow(Power::one), date.text()));
    record_prices("2026-06-29 10:00", "", folder_ + "/dispatch/before");
  }

  void record_prices(const char* time, const std::string& reason, const std::string& charts) {
    const Interval interval = Interval::parse(rerun_interval).value();
    clear_market(
        at(time),
        {.day = interval.day, .interval = interval, .record = true, .reason = reason, .output = {.folder = charts}});
  }

  const Session& at(const char* time) {
    session_.settings.at = Moment::parse(time).value();
    return session_;
  }

  void load(const char* time, const std::string& name, const std::string& text, const std::string& reason = "") {
    write_file(folder_ + "/" + name, text);
    import_files(at(time), {.paths = {folder_ + "/" + name}, .reason = reason});
  }

  /// Every buyer has ample security but one, which is called for the shortfall and posts it.
  void call_for_margin() {
    const std::string header = "security,member,form,amount,from\n";
    std::string securities = header;
    const LogView now = session_.view();
    const Run preliminary = now.runs(june).at(0);
    for (const Statement& each : preliminary.statements) {
      constexpr std::int64_t million = 100'000'000;
      const std::int64_t percent = each.member == short_of_security ? 80 : 125;
      const Money posted{(-each.total().units * percent / 100 / million + 1) * million};
      if (each.total().negative())
        securities += fmt::format("G-{0},{0},bank-guarantee,{1},2026-01-01\n", each.member, posted.text());
    }
    load("2026-07-02 11:00", "securities.csv", securities);
    const Report calls = issue_notices(at("2026-07-03 09:00"), {.folder = folder_ + "/notices"});
    const std::string asked = calls.data.view({"amount"}).rows().at(0).at(0);
    load("2026-07-06 14:00", "more_security.csv",
         fmt::format("{0}C-{1},{1},cash,{2},2026-07-06\n", header, short_of_security, asked));
    book("2026-07-06 13:00", {parse_decimal(asked, Money::decimals).units},
         fmt::format("Security C-{}", short_of_security));
  }

  void open_bank_accounts() {
    std::string accounts = fmt::format(
        "bank_account,holder,bank,name,use\n{},OPERATOR,EXBKPHMM,The Market Operator,main\n"
        "0000-1111-33,OPERATOR,EXBKPHMM,The Market Operator,fees\n",
        settlement_account);
    int number = 0;
    for (const auto& [member, name] : session_.view().reference().parties.member_names())
      accounts += fmt::format("5000-0000-{:02},{},EXBKPHMM,\"{}\",main\n", ++number, member, name);
    load("2026-06-29 09:45", "bank_accounts.csv", accounts);
  }

  void book(const char* time, Money amount, const std::string& text) {
    booked_ += fmt::format("{},{},{},{},FT{:05},{}\n", settlement_account, time, amount.text(),
                           (balance_ += amount).text(), ++entries_, text);
  }

  void import_statement(const char* time) {
    book(time, {}, "Closing balance");
    load(time, "bank_statement_" + std::string(time, 10) + ".csv",
         "statement_of,booked,amount,balance,reference,text\n" + std::exchange(booked_, ""));
  }

  void collect_and_pay(const RunId& id, const char* received, const char* paid) {
    const LogView now = session_.view();
    const Run run = now.run(now.run_header(id));
    for (const Statement& each : run.statements) {
      if (each.total().negative()) book(received, -each.total(), "Payment of " + each.number);
    }
    import_statement(received);
    const Position batch = session_.position() + 1;
    pay_out(at(paid), id, folder_ + "/bank_list_" + id.text() + ".xml");
    const PaymentFile file = payment_file_of(session_.view(), batch).value();
    book(paid, -file.control_total(), "Bulk payment " + file.id);
  }

  std::string corrected_readings() const {
    const Date date = Date::parse("2026-06-10").value();
    const auto node = std::ranges::find(market_.nodes, customer, [](const auto& each) { return each.node.account; });
    const Curve<Energy> read = InventedDay(market_, date).readings.at(node - market_.nodes.begin());
    std::string text = "node,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      text += fmt::format("{},{},{}\n", node->node.id, Interval{date, slot}.text(),
                          Energy{read[slot].units * 10 / 11}.text());
    }
    return text;
  }

  Session& session_;
  std::string folder_;
  std::string booked_;  ///< The rows of the bank's next statement.
  Money balance_;
  int entries_ = 0;
  InventedMarket market_{MarketSize::small, 1, GenerateRequest().seed};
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
        "place with {} or {}",
        where, input("db"), input("out"));
  }
  return told;
}

/// A secret is shown only once, so a file that was lost gets a new token.
void keep_token(Session session, const std::string& path, Token token) {
  if (path_exists(path) && find_token(session.log(), read_file(path))) return;
  token.name = fmt::format("demo-{}-{}", token.name, session.position());
  session.settings.at = Moment::parse(last_day).value();
  NewFile file(path, 0600);
  file.file().write(create_token(session, token).data.view({"token"}).rows().at(0).at(0));
  file.keep();
}

void narrate(const Session& session, const std::string& folder, Report& report) {
  const LogView now = session.view();
  const auto lines_of = [&](const RunId& id) {
    export_statements(now, {id, folder + "/statements/" + id.text()});
    return line_table({statement_of(now.run(now.run_header(id)), {customer})})
        .view({"charge", "mwh", "amount", "note"});
  };
  report.data = run_table(now.runs(june));
  report.say("An invented market of 12 accounts, 24 nodes and 12 contracts traded from 26 May to 25 June 2026.");
  report.show(report.data.view({"run", "issued", "due", "statements", "payable"}),
              "1. Its prices, readings and contracts were imported and billed:");
  report.show(list_notices(session, {}, true).data.view({"member", "kind", "amount", "issued", "due"}),
              "2. The preliminary took Tala Steel past its security. It met the margin call with a cash deposit:");
  report.show(lines_of(final_run),
              "3. The final statement of Banaag Electric, a customer (a negative amount is paid by it):");
  report.show(lines_of(adjustment),
              "4. The bank's statements showed that everyone paid and was paid. Then Banaag disputed a day's readings "
              "and won. The adjustment gives it "
              "back the difference, with interest:");
  // A story that an earlier release told has no such step.
  const bool rerun =
      std::ranges::any_of(now.run_headers(), [](const RunHeader& each) { return each.run.order.id == repricing; });
  if (rerun) {
    report.show(
        lines_of(repricing),
        fmt::format("5. The interval ending {} had been priced on a mistyped limit of the line {}. The limit was "
                    "corrected and the interval run again. Banaag's second adjustment:",
                    rerun_interval, mistyped_line));
  }
  verify_log(session.log(), now.position(), {});
  report.found_difference = replay_runs(session, std::nullopt).found_difference;
  report.say(fmt::format("{}. All {} match their hashes, and every run, payout and notice {} from the events alone.",
                         rerun ? 6 : 5, counted(now.position(), "event"),
                         !report.found_difference ? "replays exactly" : "should replay, but one does not,"));
}

}  // namespace

Report run_demo(Settings settings, const std::string& folder) {
  // A URL may hold a password, so it is not repeated.
  const std::string where = is_connection_string(settings.database) ? "URL" : shell_word(settings.database);
  settings.actor = demo_actor;
  settings.as_of.reset();
  settings.caller = {};
  Session session = open_with_defaults(settings, Access::create);
  if (!already_told(session, where == "URL" ? "the database" : where)) {
    Story story(session, folder);
    story.bill_the_month();
    story.settle_a_dispute();
    story.rerun_an_interval();
  }
  keep_token(session, folder + "/banaag.token", {"banaag", Role::member, {customer}});
  keep_token(session, folder + "/operator.token", {"operator", Role::market_operator});
  Report report;
  narrate(session, folder, report);
  const std::string tuos = fmt::format("  {} --db {} ", shell_word(program_invocation_name), where);
  report.say("");
  report.say("Where to look next:");
  report.say(
      fmt::format("  {}, and the supporting data beside it", folder + "/statements/2026-06-F/BANAAG/statement.pdf"));
  if (path_exists(folder + "/dispatch"))
    report.say(fmt::format("  {}/dispatch, for the merit order and the lines before and after the re-run", folder));
  for (const std::string& command :
       std::vector<std::string>{"status", "surplus 2026-06", "explain 2026-06-F BANAAG --interval \"2026-06-10 18:05\"",
                                "diff 2026-06-F 2026-06-A1 --account TALA",
                                "prudential TALA --at 2026-07-03 --as-of " +
                                    std::to_string(session.view().cash().notices.at(short_of_security).front().event),
                                "explain 2026-06-F BANAAG --interval \"2026-06-18 14:00\"", "ledger history BANAAG",
                                "bank reconcile --on 2026-07-31"}) {
    report.say(tuos + command);
  }
  report.say("");
  report.say("This opens the site as the operator. With banaag.token, it opens as a member:");
  report.say(fmt::format("{}serve --at {} --open {}", tuos, last_day, shell_word(folder + "/operator.token")));
  return report;
}

}  // namespace tuos
