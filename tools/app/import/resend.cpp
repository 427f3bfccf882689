#include "tools/app/import/resend.hpp"

#include <algorithm>

#include "events/reference_events.hpp"

namespace tuos {

namespace {

/// The trading days of the files' events, with none for undated ones. If a day's are all offers of one node, it has
/// that node.
std::map<std::optional<Date>, std::optional<std::string>> places_of(const ParsedFiles& files, const Hash& source) {
  std::map<std::optional<Date>, std::optional<std::string>> places;
  for (const auto& file : files) {
    if (file->source.sha256 != source) continue;
    for (const Date day : file->rows.days()) places[day].reset();
    for (const Fact& fact : file->facts) {
      std::optional<std::string>& subject =
          places.try_emplace(fact.event.trading_day, fact.event.subject).first->second;
      // One that is yet to be completed has no type.
      if (subject != fact.event.subject || fact.event.type != name_of(EventType::offer)) subject.reset();
    }
  }
  return places;
}

std::optional<Event> last_given_by(const Hash& source, const LogView& before, const ParsedFiles& files) {
  std::vector<Event> same;
  std::set<Position> undone;
  for (const auto& [day, node] : places_of(files, source)) {
    Selection selection{
        .up_to = before.position(), .undated = !day, .subject = node, .source = source, .without_blocks = true};
    if (day) selection.days = DateRange{*day, *day};
    const std::vector<Event> given = before.source().read(selection);
    if (given.empty()) continue;
    same.insert(same.end(), given.begin(), given.end());
    selection.source.reset();
    selection.types = type_names(std::array{EventType::voiding, EventType::nullification});
    for (const Event& event : before.source().read(selection)) {
      if (type_of(event) == EventType::voiding) undone.insert(voided_position(event));
      if (type_of(event) != EventType::nullification) continue;
      for (const Event& each : given) {
        if (each.subject == event.subject && each.position < event.position) undone.insert(each.position);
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

}  // namespace

std::optional<Event> sent_before(const LogView& before, const ParsedFiles& files) {
  std::set<Hash> sources;
  for (const auto& file : files) sources.insert(file->source.sha256);
  std::optional<Event> last;
  for (const Hash& source : sources) {
    const std::optional<Event> given = last_given_by(source, before, files);
    if (!given) return std::nullopt;
    if (!last || given->position > last->position) last = given;
  }
  return last;
}

}  // namespace tuos
