#include "tools/import/resend.hpp"

#include <algorithm>

#include "events/reference_events.hpp"

namespace tuos {

std::optional<Event> sent_before(const Snapshot& before, const ParsedFiles& files) {
  std::set<std::optional<Date>> days;
  for (const auto& file : files) {
    for (const Date day : file->rows.days()) days.insert(day);
    for (const Fact& fact : file->facts) days.insert(fact.event.trading_day);
  }
  std::vector<Event> same;
  std::set<Position> undone;
  for (const std::optional<Date>& day : days) {
    Selection selection{.up_to = before.position(), .undated = !day, .without_blocks = true};
    if (day) selection.days = DateRange{*day, *day};
    for (const Event& event : before.source().read(selection)) {
      if (event.source.sha256 == files.front()->source.sha256) same.push_back(event);
      if (type_of(event) == EventType::withdrawal) undone.insert(withdrawn_position(event));
      if (type_of(event) != EventType::nullification) continue;
      for (const Event& each : same) {
        if (each.subject == event.subject && each.trading_day == day) undone.insert(each.position);
      }
    }
  }
  if (same.empty()) return std::nullopt;
  const Event latest = std::ranges::max(same, {}, &Event::position);
  const auto is_undone = [&](const Event& each) {
    return each.batch == latest.batch && undone.contains(each.position);
  };
  return std::ranges::any_of(same, is_undone) ? std::nullopt : std::optional(latest);
}

}  // namespace tuos
