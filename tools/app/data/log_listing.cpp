#include "tools/app/data/log_listing.hpp"

#include "events/bytes.hpp"
#include "events/readable.hpp"
#include "tools/app/gate/identity.hpp"

namespace tuos {

Table event_table(const std::vector<Event>& events) {
  Table table{{"position", Cells::count},
              {"batch", Cells::count},
              {"type"},
              {"subject"},
              {"trading_day"},
              {"business_time"},
              {"recorded_time"},
              {"actor"},
              {"reason"},
              {"source"},
              {"source_sha256"},
              {"person"}};
  for (const Event& event : events) {
    table.add({std::to_string(event.position), std::to_string(event.batch), event.type, event.subject,
               event.trading_day ? event.trading_day->text() : "", event.business_time.text(),
               event.recorded_time.text(), event.actor, event.reason, event.source.name, to_hex(event.source.sha256),
               person_in(event.actor)});
  }
  return table;
}

Report log_head(const Log& log, Position position) {
  Table table{{"position", Cells::count}, {"root"}};
  table.add({std::to_string(position), to_hex(log.head(position).root)});
  return Report(std::move(table));
}

Report list_events(const Log& log, Selection selection, std::int64_t limit, bool newest_first) {
  selection.without_blocks = true;
  std::vector<Event> events;
  log.scan(selection, [&](Event& event) { events.push_back(std::move(event)); }, limit + 1, newest_first);
  Report report;
  if (std::ssize(events) > limit) {
    events.pop_back();
    report.notice = compose("There are more: go on with {}, or raise {}.",
                            input("after", std::to_string(events.back().position)), input("limit"));
  }
  report.data = event_table(events);
  std::vector<std::string_view> shown{"position",    "batch",         "type",  "subject",
                                      "trading_day", "business_time", "actor", "source"};
  if (selection.backdated || selection.recorded_from || selection.recorded_before)
    shown.insert(shown.end() - 2, "recorded_time");
  report.show(report.data.view(shown));
  if (events.empty()) report.say("No event matches.");
  if (!report.notice.empty()) report.advise(report.notice);
  return report;
}

Report show_event(const Log& log, Position position, Position up_to) {
  if (position > up_to) throw Refusal("there is no event {}: the log is read up to position {}", position, up_to);
  Report report;
  report.document = readable(log.at(position)).pretty() + "\n";
  return report;
}

}  // namespace tuos
