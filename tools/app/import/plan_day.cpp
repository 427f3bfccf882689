#include <set>
#include <unordered_set>
#include <utility>

#include "events/in_force.hpp"
#include "projections/series_fold.hpp"
#include "tools/app/import/day_cautions.hpp"
#include "tools/app/import/day_merge.hpp"
#include "tools/app/import/plan.hpp"

namespace tuos {
namespace {

/// How a series compares with what is in force.
struct Comparison {
  SlotSet known;
  SlotSet same;
};

Comparison compare(const MergedSeries& series, const PlainSeries* held) {
  if (held == nullptr) return {};
  Comparison result{.known = held->slots};
  if (held->superseded) return result;
  for_each_slot(series.slots & held->slots, [&](int slot) {
    bool same = true;
    for (std::size_t i = 0; i < held->columns.size(); ++i) same &= series.value(i, slot) == held->columns[i][slot];
    result.same[slot] = same;
  });
  return result;
}

SlotSet given_for(const Labels& group, const MergedSet& merged) {
  SlotSet slots;
  for (const auto member : group_in(merged, group)) slots |= member->second.slots;
  return slots;
}

/// A group is the same in an interval only if every row of it is, and none that is in force would be dropped.
Comparison compare_group(const Labels& group, const MergedSet& merged, const SeriesSet& held) {
  Comparison result;
  SlotSet different;
  for (const auto member : group_in(merged, group)) {
    different |= member->second.slots & ~compare(member->second, find_in(held, member->first)).same;
  }
  for (const auto member : group_in(held, group)) {
    const MergedSeries* given = find_in(merged, member->first);
    result.known |= member->second.slots;
    different |= member->second.slots & (given == nullptr ? all_slots() : ~given->slots);
  }
  result.same = given_for(group, merged) & ~different;
  return result;
}

class DayPlanner {
 public:
  DayPlanner(const ParsedFiles& files, Date day, const ImportContext& context)
      : files_(files), day_(day), context_(context), events_(earlier_events()) {}

  Plan plan() {
    const DayContext day_context{day_, context_.reference, [this](const std::string& node) { return priced(node); },
                                 context_.rights, context_.before};

    const auto merge = [&](std::size_t file, DayRoom& room, std::map<EventType, MergedSet>& into) {
      plan_.counts[files_[file].get()].rows.unchanged +=
          merge_rows(files_, file, day_context, room, into, plan_.problems);
    };
    const std::set<std::size_t> apart = meter_files_apart();
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (files_[i]->rows.has(day_) && !apart.contains(i)) merge(i, room_, merged_);
    }
    // Their events stand where those of all readings together would.
    merged_.try_emplace(EventType::readings);
    for (const auto& [type, merged] : merged_) {
      plan_events(*series_shape(type), merged);
      if (type != EventType::readings) continue;
      for (const std::size_t file : apart) {
        DayRoom room(files_, day_);
        std::map<EventType, MergedSet> alone;
        merge(file, room, alone);
        plan_events(*series_shape(type), alone[type]);
      }
    }
    return std::move(plan_);
  }

 private:
  /// Without the day's prices or readings, which are large, unless some file gives more of them.
  std::vector<Event> earlier_events() const {
    Selection selection{.up_to = context_.before.position(), .days = DateRange{day_, day_}};
    for (const EventType type : {EventType::prices, EventType::readings}) {
      const auto gives = [&](const auto& file) { return file->rows.has(day_) && file->kind->series == type; };
      if (std::ranges::none_of(files_, gives)) selection.skipped_types.push_back(name_of(type));
    }
    return context_.before.source().read(selection);
  }

  /// The day's files of readings, if they are several and its first, and no two have a node in common. They can then be
  /// planned one after another in the same memory.
  std::set<std::size_t> meter_files_apart() const {
    if (std::ranges::count(events_, name_of(EventType::readings), &Event::type) > 0) return {};
    std::set<std::size_t> found;
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (!files_[i]->rows.has(day_) || files_[i]->kind->series != EventType::readings) continue;
      // Another kind's labels may stand for other nodes.
      if (files_[i]->kind->resolve != resolve_node) return {};
      found.insert(i);
    }
    if (found.size() < 2) return {};
    std::unordered_set<std::string_view> nodes;
    for (const std::size_t i : found) {
      for (const Labels& labels : files_[i]->rows.series()) {
        if (!nodes.insert(labels[0]).second) return {};
      }
    }
    return found;
  }

  bool priced(const std::string& node) {
    if (!held_prices_)
      held_prices_ =
          fold_series(*series_shape(EventType::prices), context_.before.day_events(day_, {EventType::prices}));
    for (const std::string_view publication : names_of(Publication{})) {
      const Labels labels{std::string(publication), node};
      if (merged_[EventType::prices].contains(labels) || held_prices_->contains(labels)) return true;
    }
    return false;
  }

  std::vector<Event> events_about(const std::string& subject) {
    if (by_subject_.empty()) {
      for (const Event& each : events_) by_subject_[each.subject].push_back(&each);
    }
    std::vector<Event> found;
    for (const Event* each : value_in(by_subject_, std::string_view(subject))) found.push_back(*each);
    return found;
  }

  void check(const ParsedFile& file, const MergedSeries& series, const SeriesChange& change) {
    const SlotSet changed = change.added | change.corrected;
    if (changed.none() || file.kind->object == nullptr) return;
    if (const auto fault = file.kind->object(change, context_)) {
      const long line = series.line(first_slot(change.corrected.any() ? change.corrected : changed));
      plan_.problems.add(fault->at(file.path, line));
    }
  }

  /// Which of the two would hold could only depend on their order.
  void check_rivals(const SeriesShape& shape, const Labels& group, const MergedSeries& series) {
    for (const EventType rival : shape.superseded_by) {
      if (rival > shape.type || !merged_.contains(rival) || group_in(merged_.at(rival), group).empty()) continue;
      const auto& [index, slots] = *series.by_file.begin();
      plan_.problems.add({files_[index]->path, series.line(first_slot(slots)), "",
                          fmt::format("conflicting duplicate: this import also has a {} of {} for that day",
                                      name_of(rival), joined(group, " to "))});
    }
  }

  void summarise(const SeriesShape& shape, const MergedSeries& series, std::size_t file, const PlainSeries* held,
                 const SlotSet& corrected) {
    Plan::Count& count = plan_.counts[files_[file].get()];
    if (shape.columns[0].name.ends_with("mwh")) {
      for_each_slot(series.by_file.at(file), [&](int slot) {
        const std::int64_t value = series.value(0, slot);
        count.energy.at(value < 0 ? 1 : 0) += std::abs(value);
      });
    }
    if (held == nullptr) return;
    for_each_slot(corrected & held->slots, [&](int slot) {
      const Event& earlier = up_to(events_, held->events.at(slot)).back();
      count.replaced.try_emplace(earlier.batch, earlier.source.name);
    });
  }

  /// One event for each file and subject, holding the whole of what the file says of every series that changes.
  void plan_events(const SeriesShape& shape, const MergedSet& merged) {
    if (merged.empty()) return;
    std::map<std::tuple<std::size_t, Labels, std::string>, std::vector<SeriesRow>> submissions;
    std::map<Labels, SlotSet> corrections;
    // An hour's prices need not be compared with the day's other hours.
    SlotSet wanted = shape.replaces_group ? all_slots() : SlotSet();
    for (const auto& entry : merged) wanted |= entry.second.slots;
    const SeriesSet in_force = fold_series(shape, events_, wanted);
    for (const auto& [labels, series] : merged) {
      const Labels group = shape.group_of(labels);
      const Comparison compared =
          shape.replaces_group ? compare_group(group, merged, in_force) : compare(series, find_in(in_force, labels));
      // A row that stays the same must still be written if its group is being replaced in any of its intervals.
      const SlotSet given = shape.replaces_group ? given_for(group, merged) : series.slots;
      const bool group_changes = shape.replaces_group && (given & ~compared.same).any();
      check_rivals(shape, group, series);
      for (const auto& [index, slots] : series.by_file) {
        const SlotSet corrected = slots & compared.known & ~compared.same;
        if (corrected.any()) corrections[labels] |= corrected;
        plan_.counts[files_[index].get()].rows +=
            Tally{(slots & ~compared.known).count(), (slots & compared.same).count(), corrected.count()};
        if (context_.summarises) summarise(shape, series, index, find_in(in_force, labels), corrected);
        const auto earlier = [&] { return events_about(joined(group, " ")); };
        check(*files_[index], series, {day_, labels, given, slots & ~compared.known, corrected, earlier});
        if (slots.none() || (!group_changes && (slots & ~compared.same).none())) continue;
        const SeriesRow row{&labels, slots, series.columns()};
        submissions[{index, group, subject_of(shape, row)}].push_back(row);
      }
    }
    for (const auto& [key, rows] : submissions) {
      const ParsedFile& file = *files_[std::get<0>(key)];
      plan_.events.push_back(series_event(shape, day_, rows));
      plan_.events.back().source = file.source;
      ++plan_.counts[&file].events;
    }
    const DaySeries series{files_, context_, day_, shape, merged, in_force, events_};
    if (!submissions.empty()) caution_about_day(series, plan_);
    caution_about_corrections(series, corrections, plan_);
    if (shape.type == EventType::declaration) replace_disowned_declarations(series, plan_);
    if (shape.type == EventType::prices) end_pricing_errors(series, plan_);
  }

  const ParsedFiles& files_;
  Date day_;
  const ImportContext& context_;
  std::vector<Event> events_;
  std::unordered_map<std::string_view, std::vector<const Event*>> by_subject_;
  std::optional<SeriesSet> held_prices_;
  DayRoom room_{files_, day_};
  std::map<EventType, MergedSet> merged_;
  Plan plan_;
};

}  // namespace

Plan plan_day(const ParsedFiles& files, Date day, const ImportContext& context) {
  return DayPlanner(files, day, context).plan();
}

}  // namespace tuos
