#include "tools/app/import/defaults.hpp"

#include "projections/log_view.hpp"
#include "projections/views.hpp"
#include "tools/app/import/parse_table.hpp"

namespace tuos {
namespace {

std::vector<Event> missing_defaults(const LogView& now) {
  const Position position = now.position();
  std::vector<Event> missing;
  Spool unused(0);
  for (const EmbeddedFile& embedded : default_files()) {
    if (position > 0 && embedded.name != "parameters.csv") continue;
    ParsedFile file(unused);
    file.path = embedded.name;
    parse_table(stream_of(embedded.text), {}, file);
    file.problems.refuse_if_any();
    for (Fact& fact : file.facts) {
      if (position > 0 && fact.compare(now).added == 0) continue;
      fact.event.source = {"default " + file.path, sha256({embedded.text})};
      missing.push_back(std::move(fact.event));
    }
  }
  return missing;
}

std::vector<Event> missing_defaults(const Log& log, Position position) {
  const EventList settings(log.read({.up_to = position, .undated = true, .types = {"parameter", "withdrawal"}}));
  return missing_defaults(LogView(settings, position, 1));
}

}  // namespace

bool lacks_defaults(const LogView& now) { return !missing_defaults(now).empty(); }

void load_missing_defaults(const Session& session, const LogView* head) {
  const Log& log = session.log();
  if (head != nullptr ? !lacks_defaults(*head) : missing_defaults(log, log.size()).empty()) return;
  Transaction transaction(log, {session.settings.at, "tuos", "The default rulebook"});
  for (Event& event : missing_defaults(log, transaction.base().position)) transaction.append(std::move(event));
  transaction.commit();
}

Session open_with_defaults(Settings settings, Access access) {
  Session session(std::move(settings), access);
  if (access == Access::write || access == Access::create) load_missing_defaults(session);
  return session;
}

}  // namespace tuos
