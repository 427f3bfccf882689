#pragma once

#include <map>
#include <span>
#include <vector>

#include "events/series_events.hpp"

namespace tuos {

/// For shapes whose events replace a whole group. A batch replaces all that the group had in the intervals it covers,
/// but its own events add to each other, as when two files give a pair's contracts at two nodes.
class GroupReplacement {
 public:
  /// The slots in which a row of this batch ends what the group had.
  SlotSet replaced(Labels group, Position batch, const SlotSet& slots);

 private:
  std::map<Labels, std::pair<Position, SlotSet>> covered_;
};

/// A series as its events give it, with no meaning attached.
struct PlainSeries {
  SlotSet slots;
  std::vector<Column> columns;
  Provenance events;
  bool superseded = false;  ///< An event of another type has since spoken for its group, so it may no longer hold.
};

using SeriesSet = std::map<Labels, PlainSeries>;

/// The entries of a map by labels whose labels begin with `group`.
template <class Map>
auto group_in(Map& all, const Labels& group) {
  std::vector<decltype(all.begin())> members;
  for (auto at = all.lower_bound(group); at != all.end(); ++at) {
    if (!std::equal(group.begin(), group.end(), at->first.begin())) break;
    members.push_back(at);
  }
  return members;
}

/// The series of one shape that are in force after these events of one trading day. They may lack what lies outside
/// `wanted`.
SeriesSet fold_series(const SeriesShape& shape, std::span<const Event> events, const SlotSet& wanted = all_slots());

}  // namespace tuos
