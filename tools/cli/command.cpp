#include "tools/cli/command.hpp"

#include "tools/app/audit/doctor.hpp"
#include "tools/cli/manual.hpp"

namespace tuos {
namespace {

template <std::string (*make)()>
Report print_document(const Arguments& /*given*/) {
  Report report;
  report.document = make();
  return report;
}

Report doctor(const Arguments& given) { return examine_server(given.open(Access::inspect)); }

}  // namespace

std::vector<Option> common_options() {
  return {{"--db", "URL_OR_DIR",
           "A PostgreSQL URL or connection string, or a folder for a private cluster (TUOS_DB; ./tuos-data)"},
          {"--at", "TIME", "The business time of the action or question, in Philippine time (now)"},
          {"--as-of", "POSITION", "For questions: read the log only up to there"},
          {"--format", "table|csv|json", "How to write the result (table)"},
          {"--actor", "NAME", "Who is recorded as acting (TUOS_ACTOR; your login name)"},
          {"--yes", "", "Go on in spite of cautions, without being asked", Arity::flag},
          {"--override", "REASON", "Go on in spite of cautions and record why, as enforced controls require"},
          {"--wait", "SECONDS", "How long to wait for another writer (TUOS_WAIT; 600)"},
          {"--keep-after", "N", "Renew the kept state after so many records; 0 uses none (TUOS_KEEP_AFTER; 2000)"},
          {"--threads", "N", "How many cores to keep busy (TUOS_THREADS; one for each core, up to 8)"}};
}

std::vector<Command> all_commands() {
  std::vector<Command> all;
  const auto add = [&all](const char* job, std::initializer_list<std::vector<Command>> families) {
    for (const std::vector<Command>& family : families) {
      for (const Command& command : family) all.emplace_back(command).job = job;
    }
  };
  add("Loading and correcting data", {data_commands()});
  add("Before billing", {trading_commands(), register_change_commands(), price_commands(), dispatch_commands()});
  add("Billing", {billing_commands(), order_commands()});
  add("Explaining and disputing", {dispute_commands(), own_bill_commands()});
  add("Collecting and paying", {cash_commands(), ledger_commands()});
  add("Security and members", {prudential_commands(), membership_commands()});
  add("Auditing", {audit_commands()});
  add("Running Tuos",
      {site_commands(),
       {{"doctor", "Check the server's settings, roles, standbys and schema", "tuos doctor", {}, doctor},
        {"manual", "Print the manual page", "tuos manual | man -l -", {}, print_document<manual_page>},
        {"completion",
         "Print completion for bash",
         "source <(tuos completion)",
         {},
         print_document<completion_script>}}});
  return all;
}

}  // namespace tuos
