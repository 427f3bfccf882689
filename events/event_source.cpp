#include "events/event_source.hpp"

namespace tuos {

bool Selection::matches(const Event& event) const {
  const auto lists = [&](const std::vector<std::string>& names) { return std::ranges::count(names, event.type) > 0; };
  if (event.position <= after || event.position > up_to) return false;
  if (days && !(event.trading_day && days->contains(*event.trading_day))) return false;
  if (undated && (event.trading_day || event.type == name_of(EventType::statement))) return false;
  if (lists(skipped_types) || (!types.empty() && !lists(types))) return false;
  if (!keys.empty() && std::find(keys.begin(), keys.end(), event.key) == keys.end()) return false;
  if (!subjects.empty() && std::ranges::find(subjects, event.subject) == subjects.end()) return false;
  if (period && event.body.find(R"("period":")" + period->text()) == std::string::npos) return false;
  if (event.body.find(mentioning) == std::string::npos) return false;
  if (!actors.empty() && std::ranges::count(actors, event.actor) == 0) return false;
  if (event.recorded_time < recorded_from || event.recorded_time >= recorded_before.value_or(never)) return false;
  if (backdated && event.business_time.date() >= event.recorded_time.date()) return false;
  if (import_starts && (event.position != event.batch || event.source.name.empty())) return false;
  if (source && event.source.sha256 != *source) return false;
  return (!subject || event.subject == *subject) && (!batch || event.batch == *batch);
}

std::map<Date, Position> EventSource::trading_days(Position up_to) const {
  std::map<Date, Position> found;
  for (const Event& event : read({.up_to = up_to, .days = DateRange{}, .without_blocks = true}))
    found[event.trading_day.value()] = event.position;
  return found;
}

std::vector<Period> EventSource::periods(Position up_to, const std::map<Date, Position>& days) const {
  const auto voidings_in = [this](Selection selection) {
    selection.without_blocks = true;
    const std::vector<Event> events = read(selection);
    return std::pair(std::ranges::count(events, name_of(EventType::voiding), &Event::type), std::ssize(events));
  };
  std::vector<Period> found;
  for (const auto& [day, last] : days) {
    if (!is_plausible(day) || (!found.empty() && found.back() == Period::containing(day))) continue;
    // A voiding comes after its target and has its day, so any other event that is the day's last is in force.
    if (voidings_in({.after = last - 1, .up_to = last}).first > 0) {
      const auto [voidings, all] = voidings_in({.up_to = up_to, .days = DateRange{day, day}});
      if (2 * voidings == all) continue;
    }
    found.push_back(Period::containing(day));
  }
  return found;
}

std::vector<Event> EventsWith::read(const Selection& selection) const {
  std::vector<Event> found = earlier_.read(selection);
  std::ranges::copy_if(pending_, std::back_inserter(found), [&](const Event& each) { return selection.matches(each); });
  return found;
}

std::map<Date, Position> EventsWith::trading_days(Position up_to) const {
  std::map<Date, Position> found = earlier_.trading_days(up_to);
  for (const Event& event : pending_) {
    if (event.trading_day && event.position <= up_to) found[*event.trading_day] = event.position;
  }
  return found;
}

std::vector<Event> EventsUpTo::read(const Selection& selection) const {
  Selection within = selection;
  within.up_to = std::min(selection.up_to, end_);
  return whole_->read(within);
}

std::map<Date, Position> EventsUpTo::trading_days(Position up_to) const {
  return whole_->trading_days(std::min(up_to, end_));
}

std::vector<Event> EventList::read(const Selection& selection) const {
  std::vector<Event> found;
  std::ranges::copy_if(events_, std::back_inserter(found), [&](const Event& each) { return selection.matches(each); });
  return found;
}

}  // namespace tuos
