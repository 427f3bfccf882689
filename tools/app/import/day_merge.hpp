#pragma once

#include <cstdint>
#include <map>
#include <memory_resource>

#include "domain/platform/prefetch.hpp"
#include "tools/app/import/parse_file.hpp"

namespace tuos {

/// Memory for the series of one day, for only the stretch of it that the files' rows can fill. They lie end to end:
/// blocks of a round size would all compete for the same few places in the processor's cache.
class DayRoom {
 public:
  DayRoom(const ParsedFiles& files, Date day);

  int first_slot() const { return first_slot_; }
  int slots() const { return last_slot_ - first_slot_ + 1; }
  template <class Number>
  Number* take(std::size_t columns) {
    return static_cast<Number*>(memory_.allocate(columns * slots() * sizeof(Number), alignof(Number)));
  }

 private:
  int first_slot_ = slots_per_day;
  int last_slot_ = 0;
  std::pmr::monotonic_buffer_resource memory_;
};

/// A series as all the files of an import give it for one day. Only what is at `slots` may be read.
class MergedSeries {
 public:
  MergedSeries(std::size_t columns, DayRoom& room)
      : first_slot_(room.first_slot()),
        length_(room.slots()),
        values_(room.take<std::int64_t>(columns)),
        lines_(room.take<std::uint32_t>(1)) {}

  ColumnsView columns() const { return {values_, first_slot_, length_}; }
  std::int64_t value(std::size_t column, int slot) const { return columns().at(column, slot); }
  /// Of the row that gave the slot first.
  long line(int slot) const { return lines_[slot - first_slot_]; }

  /// Gives the slot to a row, and returns the place of its first value. Each further one is `stride()` on.
  std::int64_t* claim(int slot, long line) {
    slots[slot] = true;
    prefetch_to_write(&lines_[slot - first_slot_] + 16);
    lines_[slot - first_slot_] = static_cast<std::uint32_t>(line);
    return &values_[slot - first_slot_];
  }
  std::size_t stride() const { return length_; }

  /// The slots that each file gave first, by its index.
  std::map<std::size_t, SlotSet> by_file;
  SlotSet slots;

 private:
  int first_slot_;
  int length_;
  std::int64_t* values_;
  std::uint32_t* lines_;
};

using MergedSet = std::map<Labels, MergedSeries>;

/// Drains one file's rows of the context's day into `merged`. Reports series that its kind
/// rejects, and rows that conflict with earlier ones. Returns how many rows only repeated earlier ones.
std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context, DayRoom& room,
                       std::map<EventType, MergedSet>& merged, Problems& problems);

}  // namespace tuos
