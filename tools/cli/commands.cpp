#include "tools/cli/commands.hpp"

#include <arpa/inet.h>
#include <unistd.h>
#include <filesystem>

#include "tools/app/access/tokens.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/cli/manual.hpp"
#include "tools/dev/demo/demo.hpp"
#include "tools/dev/generator/generate.hpp"
#include "tools/dev/history/office_history.hpp"
#include "tools/io/cluster/postgres_programs.hpp"
#include "tools/io/cluster/private_cluster.hpp"
#include "tools/io/documents/publication_folder.hpp"
#include "tools/io/system/files.hpp"
#include "tools/server/site.hpp"

namespace tuos {
namespace {

Reply printed(std::string text) {
  Reply reply;
  reply.report.document = std::move(text);
  return reply;
}

Reply do_demo(const Call& call) {
  const std::string folder = call.has("out") ? call.text("out") : "tuos-demo";
  Settings settings = call.settings();
  // Invented data can never be taken out of a log, so it stays out of the default database.
  if (!call.has("db")) settings.database = folder + "/db";
  return run_demo(settings, folder);
}

Reply do_generate(const Call& call) {
  for (const char* other : {"day", "own", "scale", "network", "noisy"}) call.refuse_together("history", other);
  for (const char* other : {"meters", "noisy"}) call.refuse_together("network", other);
  const std::optional<Date> day = call.date("day");
  const GenerateRequest request{
      .folder = call.text("out"),
      .size = call.choice<MarketSize>("size").value_or(MarketSize::small),
      .seed = static_cast<std::uint64_t>(call.whole("seed").value_or(1)),
      .period = day ? Period::containing(*day) : call.period().value_or(GenerateRequest().period),
      .scale = static_cast<int>(call.whole("scale").value_or(1)),
      .threads = call.settings().threads,
      .own = call.text("own"),
      .day = day,
      .meters = static_cast<std::size_t>(call.whole("meters").value_or(0)),
      .noisy = call.has("noisy"),
      .network = call.has("network")};
  const auto months = call.whole("history");
  return months ? generate_history(request, static_cast<int>(*months)) : generate_market(request);
}

Reply do_with_db(const Call& call) {
  if (is_connection_string(call.settings().database))
    throw UsageError("with-db is for a private cluster; give other programs the URL itself");
  const PrivateCluster cluster(call.settings().database, false);
  // A client such as pg_dump refuses a server that is newer than itself.
  const std::string programs = std::filesystem::path(postgres_for_cluster(call.settings().database)).parent_path();
  const char* search_path = std::getenv("PATH");
  const int status = wait_for_process(start_process(
      {.command = call.list("command"),
       .environment = {"PGHOST=" + cluster.host(), "PGHOSTADDR=", "PGPORT=5432", "PGDATABASE=tuos", "PGUSER=tuos",
                       fmt::format("PATH={}:{}", programs, search_path != nullptr ? search_path : "/usr/bin:/bin")}}));
  if (status != 0) throw ProgramFailed{status};
  return printed("");
}

bool is_loopback(const std::string& host) {
  in_addr address{};
  if (inet_pton(AF_INET, host.c_str(), &address) == 1) return ntohl(address.s_addr) >> 24 == 127;
  return host == "::1" || host == "localhost";
}

/// Only on a desktop.
void open_in_browser(const std::string& url) {
  const bool has_display = std::getenv("DISPLAY") != nullptr || std::getenv("WAYLAND_DISPLAY") != nullptr;
  if (has_display && isatty(STDOUT_FILENO) == 1 && path_exists("/usr/bin/xdg-open"))
    start_process({.command = {"/usr/bin/xdg-open", url}});
}

Reply do_serve(const Call& call) {
  SiteOptions options{.fixed_time = call.moment("at"),
                      .read_only = call.has("read_only"),
                      .receipt_key = call.text("receipt_key"),
                      .public_folder = call.text("public")};
  Listening& where = options.listening;
  where = {call.has("host") ? call.text("host") : where.host, static_cast<int>(call.whole("port").value_or(where.port)),
           call.text("tls_cert"), call.text("tls_key")};
  options.requests_a_minute = static_cast<int>(call.whole("rate").value_or(options.requests_a_minute));
  if (call.has("public") && !is_publication_folder(options.public_folder))
    throw Refusal("{} holds no publication; {} writes one", printable(options.public_folder),
                  advice(Op::publish, {{"period"}, {"out", options.public_folder}}));
  if (call.has("as_of")) throw UsageError("serve takes no --as-of; a request can give as_of");
  if (!is_loopback(where.host) && where.key.empty() && !call.has("behind_proxy"))
    throw UsageError("tokens would cross the network in the clear; add --tls-cert and --tls-key, or --behind-proxy");
  if (call.has("smtp")) options.smtp = smtp_server_of(call);
  if (call.has("open")) {
    const std::string text = read_file(call.text("open"));
    options.opening = {random_text(), text.substr(0, text.find_first_of("\r\n"))};
    if (!find_token(call.log(), options.opening->secret))
      throw Refusal("{} does not hold a token that is in force", call.text("open"));
  }
  run_site(call.session(), options, [&](const std::string& url) {
    const std::string link = options.opening ? url + "/sign-in?code=" + options.opening->code : "";
    fmt::print(
        "Serving {}\n{}\nCtrl-C stops the server.\n", url,
        link.empty() ? "Sign in with a token from `tuos token create`." : "This link signs you in, once: " + link);
    std::fflush(stdout);
    if (!link.empty()) open_in_browser(link);
  });
  return printed("");
}

template <std::string (*make)()>
Reply do_print(const Call& /*call*/) {
  return printed(make());
}

std::vector<Operation> invented_markets() {
  return {question("demo", "Tell the whole story on an invented market", "",
                   {option("out", Takes::folder,
                           "Where it leaves its files, and its database unless --db is given (tuos-demo)")},
                   do_demo),
          question("generate", "Write a month of an invented market as input files", "--out market --size national",
                   {option("out", Takes::folder, "Where to write").required(),
                    one_of<MarketSize>("size", "12 accounts and 24 nodes, or 600 and 1,200 (small)"),
                    option("seed", Takes::number, "The same seed gives the same files (1)").from(0),
                    option("period", Takes::period, "The billing period (2026-06)"),
                    option("scale", Takes::number, "Multiplies the nodes and contracts (1)").up_to(40),
                    usual::only_day.without("period"),
                    option("meters", Takes::number, "So many retail meters behind the customers' nodes")
                        .up_to(1'000'000)
                        .with("day")
                        .without("own"),
                    flag("network", "With a network, offers and forecasts, and the prices that `clear` gives them")
                        .without("own"),
                    flag("noisy", "Separate noise in every schedule and contract, which packs less well"),
                    option("history", Takes::number,
                           "Instead of trading: so many months of an office's files and commands, up to the period")
                        .called("MONTHS")
                        .up_to(240),
                    option("own", Takes::account,
                           "Only what this account would have: all prices, and its own nodes, readings and contracts")
                        .called("ACCOUNT")},
                   do_generate)};
}

std::vector<Operation> program_commands() {
  return {
      question("serve", "Serve the JSON API and the pages", "--port 8470",
               {option("host", Takes::text, "Where to listen (127.0.0.1)").called("ADDRESS"),
                option("port", Takes::number, "0 takes any that is free (8470)").from(0).up_to(65'535),
                option("tls_cert", Takes::file, "A PEM certificate chain, which turns TLS on").with("tls_key"),
                option("tls_key", Takes::file, "Its private key").with("tls_cert"),
                flag("behind_proxy", "Allow plain HTTP beyond loopback, because a proxy provides TLS"),
                flag("read_only", "Take no steps or uploads, so that a standby or a read-only role will do"),
                option("public", Takes::folder, "Show this folder of publications under /public/, with no token"),
                option("receipt_key", Takes::file, "Sign the receipts of uploads and replies with this private key"),
                usual::smtp.without("read_only"), usual::smtp_ca, usual::smtp_timeout,
                option("open", Takes::file, "Open the site in a browser, signed in with the token in this file"),
                option("rate", Takes::number, "Requests a minute for each token (600)").up_to(10'000'000)},
               do_serve)
          .opening(Access::write)
          .varied({"read_only"}),
      question("with-db", "Run a PostgreSQL client while the private cluster is up",
               "-- psql -c 'TABLE tuos_views.runs'",
               {argument("command", Takes::file, "The program and its arguments, after --").repeated()}, do_with_db),
      question("manual", "Print the manual page", "| man -l -", {}, do_print<manual_page>),
      question("completion", "Print completion for bash", "> tuos.bash", {}, do_print<completion_script>)};
}

}  // namespace

const OperationTable& commands() {
  static const OperationTable table = [] {
    OperationTable all;
    for (const Operation& each : operations().all()) {
      if (each.has_command()) all.add(each.job, {each});
    }
    all.add(jobs::loading, invented_markets());
    all.add(jobs::running, program_commands());
    return all;
  }();
  return table;
}

}  // namespace tuos
