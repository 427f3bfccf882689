// Commands that make a database and put data in it.

#include "tools/app/data/log_listing.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/import/file_kind.hpp"
#include "tools/app/import/import.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/progress.hpp"
#include "tools/dev/demo/demo.hpp"
#include "tools/dev/generator/generate.hpp"
#include "tools/dev/generator/office_history.hpp"

namespace tuos {
namespace {

Report demo(const Arguments& given) {
  const std::string folder = given.has("--out") ? given.text("--out") : "tuos-demo";
  Settings settings = given.settings();
  // Invented data can never be taken out of a log, so it stays out of the default database.
  if (!given.has("--db")) settings.database = folder + "/db";
  return run_demo(settings, folder);
}

Report init(const Arguments& given) {
  const Session session = given.open(Access::create);
  Transaction(session.log(), session.stamp("")).commit();
  Report report = log_head(session.log(), session.position());
  report.say("The database is ready. Load data with `tuos import PATH...`.");
  return report;
}

Report import(const Arguments& given) {
  ProgressLine progress;
  const ImportRequest request{
      .paths = given.list("PATH"),
      .reason = given.text("--reason"),
      .dry_run = given.has("--dry-run"),
      .options = {.encoding = given.text("--encoding"),
                  .date_order = given.choice<DateOrder>("--date-order"),
                  .decimal_mark = given.choice<DecimalMark>("--decimal"),
                  .publication = given.choice<Publication>("--publication"),
                  .meter_interval = given.choice<MeterInterval>("--meter-interval")},
      .progress = [&](const char* stage, std::size_t done, std::size_t total) { progress.show(stage, done, total); }};
  return open_and_import(given.settings_for(Access::create), request);
}

std::string import_example() {
  std::string text =
      "tuos import accounts.csv nodes.csv prices/ readings.zip\n\nKinds of file, and the columns each must have:";
  for (const FileKind& kind : file_kinds()) {
    text += fmt::format("\n  {:<22}{}", kind.name, joined(std::span(kind.columns.data(), kind.required), ","));
  }
  return text + "\n";
}

Report withdraw(const Arguments& given) {
  const VoidingRequest request{.events = given.positions("--event"),
                               .runs = given.runs("--run"),
                               .batch = given.whole("--batch", 1),
                               .file = given.text("--file"),
                               .reason = given.text("--reason"),
                               .dry_run = given.has("--dry-run")};
  if ((request.events.empty() && request.runs.empty()) == (!request.batch && request.file.empty()))
    throw UsageError("say what to withdraw: either --event and --run, or --batch, --file or both");
  return void_events(given.open(Access::write), request);
}

Report generate(const Arguments& given) {
  for (const auto& [one, other] : {std::pair("--day", "--period"),
                                   {"--meters", "--own"},
                                   {"--history", "--day"},
                                   {"--history", "--own"},
                                   {"--history", "--scale"},
                                   {"--network", "--history"},
                                   {"--network", "--own"},
                                   {"--network", "--meters"}}) {
    if (given.has(one) && given.has(other)) throw UsageError("{} cannot go with {}", one, other);
  }
  const std::optional<Date> day = given.date("--day");
  if (given.has("--meters") && !day) throw UsageError("--meters makes one day; name it with --day");
  const GenerateRequest request{
      .folder = given.text("--out"),
      .size = given.choice<MarketSize>("--size").value_or(MarketSize::small),
      .seed = static_cast<std::uint64_t>(given.whole("--seed", 0).value_or(1)),
      .period = day ? Period::containing(*day) : given.period("--period").value_or(GenerateRequest().period),
      .scale = static_cast<int>(given.whole("--scale", 1, 40).value_or(1)),
      .threads = given.settings().threads,
      .own = given.text("--own"),
      .day = day,
      .meters = static_cast<std::size_t>(given.whole("--meters", 1, 1'000'000).value_or(0)),
      .network = given.has("--network")};
  const auto months = given.whole("--history", 1, 240);
  return months ? generate_history(request, static_cast<int>(*months)) : generate_market(request);
}

Report with_db(const Arguments& given) {
  const Settings settings = given.settings();
  if (is_connection_string(settings.database))
    throw UsageError("with-db is for a private cluster; give other programs the URL itself");
  const PrivateCluster cluster(settings.database, false);
  Report report;
  report.document = "";
  const int status = wait_for_process(start_process(
      {.command = given.list("COMMAND"),
       .environment = {"PGHOST=" + cluster.host(), "PGHOSTADDR=", "PGPORT=5432", "PGDATABASE=tuos", "PGUSER=tuos"}}));
  if (status != 0) throw ProgramFailed{status};
  return report;
}

}  // namespace

std::vector<Command> data_commands() {
  const Option dry_run{"--dry-run", "", "Check and count, but record nothing", Arity::flag};
  return {
      {"demo",
       "Tell the whole story on an invented market",
       "tuos demo",
       {{"--out", "DIR", "Where it leaves its files, and its database unless --db is given (tuos-demo)"}},
       demo},
      {"init",
       "Create or migrate the database, with the default rulebook and holidays",
       "tuos init --db postgresql:///billing",
       {},
       init},
      {"import",
       "Load files, folders or zips, all or nothing",
       import_example(),
       {{"PATH", "", "Files, folders or zips, in any order", Arity::one_or_more},
        {"--reason", "TEXT", "Why; recorded with every event"},
        dry_run,
        {"--encoding", "NAME", "For text that is neither UTF-8 nor UTF-16, such as windows-1252"},
        {"--date-order", "mdy|dmy", "For dates like 3/4/2026"},
        {"--publication", "final|provisional|dispatch", "What the price files are, whatever their names say"},
        {"--meter-interval", "5|15", "The minutes in a row of a meter upload, where the file does not show it"},
        {"--decimal", "point|comma", "For numbers like 1,234"}},
       import},
      {"withdraw",
       "Take any fact or act that was entered in error out of force",
       "tuos withdraw --file readings.csv --reason \"Test data\"",
       {{"--event", "POSITION", "This event; may be repeated", Arity::any_number},
        {"--run", "RUN", "This run; may be repeated", Arity::any_number},
        {"--batch", "POSITION", "All events of the import or command that began at this position"},
        {"--file", "NAME", "All events from the file with this name"},
        {"--reason", "TEXT", "Why", Arity::required},
        dry_run},
       withdraw},
      {"generate",
       "Write a month of an invented market as input files",
       "tuos generate --out market --size national",
       {{"--out", "DIR", "Where to write", Arity::required},
        {"--size", "small|national", "12 accounts and 24 nodes, or 600 and 1,200 (small)"},
        {"--seed", "N", "The same seed gives the same files (1)"},
        {"--period", "PERIOD", "The billing period (2026-06)"},
        {"--scale", "N", "Multiplies the nodes and contracts (1)"},
        {"--day", "DATE", "Only this trading day"},
        {"--meters", "N", "With --day: so many retail meters behind the customers' nodes"},
        {"--network", "", "With a network, offers and forecasts, and the prices that `clear` gives them", Arity::flag},
        {"--history", "MONTHS",
         "Instead of trading: so many months of charges, receipts and commands, up to the period"},
        {"--own", "ACCOUNT",
         "Only what this account would have: all prices, and its own nodes, readings and contracts"}},
       generate},
      {"with-db",
       "Run a PostgreSQL client while the private cluster is up",
       "tuos with-db -- psql -c 'TABLE tuos_views.runs'",
       {{"COMMAND", "", "The program and its arguments, after --", Arity::one_or_more}},
       with_db},
  };
}

}  // namespace tuos
