#include "tools/app/audit/doctor.hpp"

#include "domain/text.hpp"

namespace tuos {

Report examine_server(const Session& session) {
  using enum HealthCheck::Verdict;
  Table table{{"check"}, {"result"}, {"found"}, {"advice"}};
  std::size_t faults = 0;
  for (const HealthCheck& check : session.log().examine()) {
    const HealthCheck::Verdict verdict = check.fine ? ok : check.otherwise;
    table.add_messages({check.name, name_of(verdict), printable(check.found), check.fine ? Message() : check.advice});
    faults += verdict == fault ? 1 : 0;
  }
  Report report(std::move(table));
  report.say(faults == 0 ? "No fault was found." : "Found " + counted(faults, "fault") + ".");
  report.found_difference = faults != 0;
  return report;
}

}  // namespace tuos
