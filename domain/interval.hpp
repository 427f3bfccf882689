#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>

#include "domain/moment.hpp"

namespace tuos {

/// A trading day has 288 five-minute dispatch intervals (Rules 3.4). A slot is an interval's index in its day.
constexpr int slots_per_day = 288;
constexpr int slots_per_hour = 12;
constexpr int hours_per_day = 24;
constexpr int seconds_per_slot = 300;

using SlotSet = std::bitset<slots_per_day>;

using SlotWords = std::array<std::uint64_t, sizeof(SlotSet) / 8>;

/// One value for every interval of a trading day.
template <class T>
using Curve = std::array<T, slots_per_day>;

inline SlotSet all_slots() { return SlotSet().set(); }

/// The earliest slot of the set, or `slots_per_day` if it is empty.
inline int first_slot(const SlotSet& slots) { return static_cast<int>(slots._Find_first()); }

/// The latest slot of the set, or -1 if it is empty.
inline int last_slot(const SlotSet& slots) {
  const auto words = std::bit_cast<SlotWords>(slots);
  for (std::size_t i = words.size(); i-- > 0;) {
    if (words[i] != 0) return static_cast<int>(64 * i + 63) - std::countl_zero(words[i]);
  }
  return -1;
}

template <class Visit>
void for_each_slot(const SlotSet& slots, const Visit& visit) {
  if (slots.all()) {
    for (int slot = 0; slot < slots_per_day; ++slot) visit(slot);
  } else {
    int first = 0;
    for (std::uint64_t word : std::bit_cast<SlotWords>(slots)) {
      for (; word != 0; word &= word - 1) visit(first + std::countr_zero(word));
      first += 64;
    }
  }
}

/// The slots for which `holds(slot)`.
template <class Holds>
SlotSet slots_where(const Holds& holds) {
  SlotWords words{};
  for (int first = 0; first < slots_per_day; first += 64) {
    std::uint64_t word = 0;
    for (int slot = std::min(first + 64, slots_per_day); slot-- > first;) word = 2 * word + (holds(slot) ? 1 : 0);
    words[first / 64] = word;
  }
  return std::bit_cast<SlotSet>(words);
}

/// The last slots of the hours in which any of these slots lies.
inline SlotSet hour_ends(const SlotSet& slots) {
  SlotSet ends;
  for_each_slot(slots, [&](int slot) { ends.set(slot / slots_per_hour * slots_per_hour + slots_per_hour - 1); });
  return ends;
}

/// A dispatch interval. It is named by its end, so 00:00 is the last interval of the day before.
struct Interval {
  Date day;
  int slot = 0;

  /// Empty if `end` is off the five-minute grid.
  static std::optional<Interval> ending(Moment end) {
    const int second = end.second_of_day();
    if (second % seconds_per_slot != 0) return std::nullopt;
    return second == 0 ? Interval{end.date() - 1, slots_per_day - 1}
                       : Interval{end.date(), second / seconds_per_slot - 1};
  }

  Moment end() const { return Moment::of(day, (slot + 1) * seconds_per_slot); }
  std::string text() const { return end().text(); }
  auto operator<=>(const Interval&) const = default;

  /// Reads the time of its end.
  static std::optional<Interval> parse(std::string_view text) {
    const auto time = Moment::parse(text);
    return time ? ending(*time) : std::nullopt;
  }
};

/// Slots from `first` to `last`, both included.
inline SlotSet slots_between(int first, int last) { return all_slots() >> (slots_per_day - 1 - last + first) << first; }

/// Intervals from `first` to `last`, both included.
struct IntervalRange {
  Interval first;
  Interval last;

  DateRange days() const { return {first.day, last.day}; }
  bool overlaps(IntervalRange other) const { return first <= other.last && other.first <= last; }
  SlotSet slots_on(Date day) const {
    if (!days().contains(day)) return {};
    return slots_between(day == first.day ? first.slot : 0, day == last.day ? last.slot : slots_per_day - 1);
  }
  std::string text() const { return first == last ? first.text() : first.text() + " to " + last.text(); }
  bool operator==(const IntervalRange&) const = default;
};

}  // namespace tuos
