#include "tools/import/memory_import.hpp"

#include "tools/import/plan.hpp"

namespace tuos {

std::vector<Event> imported_in_memory(const std::vector<std::string>& contents, const std::vector<Event>& log,
                                      Moment at, const Limits& limits) {
  Spool spool(64 * mebibyte);
  ParsedFiles files;
  Problems problems;
  std::set<Date> days;
  for (const std::string& bytes : contents) {
    for (auto& file : parse_stream(stream_of(bytes), "given.csv", {.limits = limits}, spool)) {
      problems.add(file->problems);
      for (const Date date : file->rows.days()) days.insert(date);
      files.push_back(std::move(file));
    }
  }
  if (days.size() > limits.days) throw Refusal("the files cover too many trading days");
  std::stable_sort(files.begin(), files.end(), [](const auto& a, const auto& b) { return a->kind < b->kind; });
  const EventList source(log);
  const Snapshot before(source, std::ssize(log), 1);
  Reference reference = before.reference();
  const ImportContext context{before, reference, at, true};
  std::vector<Plan> plans{plan_facts(files, reference, context)};
  for (const Date date : days) plans.push_back(plan_day(files, date, context));
  std::vector<Event> events;
  for (const Plan& plan : plans) {
    problems.add(plan.problems);
    events.insert(events.end(), plan.events.begin(), plan.events.end());
  }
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
