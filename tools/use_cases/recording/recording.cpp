#include "tools/use_cases/recording/recording.hpp"

namespace tuos {

Report recorded(LogWriter::Outcome outcome, const Transaction& transaction, const std::string& what) {
  const bool added = outcome == LogWriter::Outcome::added;
  Report report;
  report.data = Table{{"outcome"}, {"position", Cells::count}};
  report.data.add({added ? "recorded" : "already recorded", std::to_string(transaction.head().position)});
  report.say((added ? "Recorded " : "Already recorded: ") + what + ".");
  return report;
}

void require_member(const Snapshot& snapshot, const std::string& member) {
  if (member == operator_account || snapshot.reference().parties.knows_member(member)) return;
  throw Refusal("unknown member {}; `tuos register accounts` lists the members", printable(member));
}

}  // namespace tuos
