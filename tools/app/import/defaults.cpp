#include "tools/app/import/defaults.hpp"

#include "projections/log_view.hpp"
#include "tools/app/import/parse_file.hpp"

namespace tuos {
namespace {

std::vector<Event> missing_defaults(const Log& log, Position position) {
  const EventList settings(log.read({.up_to = position, .undated = true, .types = {"parameter", "withdrawal"}}));
  const LogView now(settings, position, 1);
  std::vector<Event> missing;
  Spool unused(0);
  for (const EmbeddedFile& embedded : default_files()) {
    if (position > 0 && embedded.name != "parameters.csv") continue;
    const ParsedFiles parsed = parse_stream(stream_of(embedded.text), std::string(embedded.name), {}, unused);
    ParsedFile& file = *parsed.front();
    file.problems.refuse_if_any();
    for (Fact& fact : file.facts) {
      if (position > 0 && fact.compare(now).added == 0) continue;
      fact.event.source = {"default " + file.path, file.source.sha256};
      missing.push_back(std::move(fact.event));
    }
  }
  return missing;
}

}  // namespace

void load_missing_defaults(const Session& session) {
  const Log& log = session.log();
  if (missing_defaults(log, log.size()).empty()) return;
  LogWriter transaction(log, {session.settings.at, "tuos", "The default rulebook"});
  for (Event& event : missing_defaults(log, transaction.base().position)) transaction.append(std::move(event));
  transaction.commit();
}

Session open_with_defaults(const Settings& settings, Access access) {
  Session session(settings, access);
  if (access == Access::write || access == Access::create) load_missing_defaults(session);
  return session;
}

}  // namespace tuos
