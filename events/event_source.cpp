#include "events/event_source.hpp"

#include <set>

namespace tuos {

bool Selection::matches(const Event& event) const {
  const auto lists = [&](const std::vector<std::string>& names) { return std::ranges::count(names, event.type) > 0; };
  if (event.position <= after || event.position > up_to) return false;
  if (days && !(event.trading_day && days->contains(*event.trading_day))) return false;
  if (undated && (event.trading_day || event.type == name_of(EventType::statement))) return false;
  if (lists(skipped_types) || (!types.empty() && !lists(types))) return false;
  if (!keys.empty() && std::find(keys.begin(), keys.end(), event.key) == keys.end()) return false;
  if (source && event.source.sha256 != *source) return false;
  return (!subject || event.subject == *subject) && (!batch || event.batch == *batch);
}

std::map<Date, Position> EventSource::trading_days(Position up_to) const {
  std::map<Date, Position> found;
  for (const Event& event : read({.up_to = up_to, .days = DateRange{}, .without_blocks = true}))
    found[event.trading_day.value()] = event.position;
  return found;
}

std::vector<Period> EventSource::periods(Position up_to) const {
  std::set<Period> found;
  for (const auto& day : trading_days(up_to)) found.insert(Period::containing(day.first));
  return {found.begin(), found.end()};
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
