#include "tools/app/import/memory_import.hpp"

#include "tools/app/import/plan.hpp"

namespace tuos {

std::vector<Event> imported_in_memory(const std::vector<std::string>& contents, const std::vector<Event>& log,
                                      Moment at, const Limits& limits) {
  Spool spool(64 * mebibyte);
  ParsedFiles files;
  Problems problems;

  for (const std::string& bytes : contents) {
    for (auto& file : parse_stream(stream_of(bytes), "given.csv", {.limits = limits}, spool)) {
      problems.add(file->problems);

      files.push_back(std::move(file));
    }
  }
  sort_files(files);
  const EventList source(log);
  const LogView before(source, std::ssize(log), 1);
  Reference reference = before.reference();
  const ImportContext context{before, reference, at, true};
  std::vector<Event> events;
  plan_files(files, days_in(files, limits), reference, context, 1, [&](const Plan& plan, std::size_t /*days_done*/) {
    problems.add(plan.problems);
    events.insert(events.end(), plan.events.begin(), plan.events.end());
  });
  problems.refuse_if_any();
  Position position = std::ssize(log);
  for (Event& event : events) {
    event.position = ++position;
    event.batch = std::ssize(log) + 1;
    event.business_time = at;
  }
  return events;
}

}  // namespace tuos
