#include "tools/cli/command.hpp"

#include "tools/cli/manual.hpp"

namespace tuos {
namespace {

template <std::string (*make)()>
Report print_document(const Arguments& /*given*/) {
  Report report;
  report.document = make();
  return report;
}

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
          {"--threads", "N", "How many days or files to work on at once (TUOS_THREADS; one for each core, up to 8)"}};
}

std::vector<Command> all_commands() {
  std::vector<Command> all;
  for (const auto& family :
       {data_commands(), billing_commands(), own_bill_commands(), price_commands(), trading_commands(),
        register_change_commands(), dispute_commands(), cash_commands(), ledger_commands(), prudential_commands(),
        membership_commands(), order_commands(), audit_commands(), site_commands()}) {
    all.insert(all.end(), family.begin(), family.end());
  }
  all.push_back({"manual", "Print the manual page", "tuos manual | man -l -", {}, print_document<manual_page>});
  all.push_back(
      {"completion", "Print completion for bash", "source <(tuos completion)", {}, print_document<completion_script>});
  return all;
}

}  // namespace tuos
