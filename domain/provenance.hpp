#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "domain/interval.hpp"

namespace tuos {

/// An event's place in the log, counted from 1. Zero means none.
using Position = std::int64_t;

template <class T>
struct Recorded {
  T value;
  Position event = 0;
  int version = 1;  ///< Of the event.
};

/// Which event each value of a curve came from.
class Provenance {
 public:
  void add(const SlotSet& slots, Position position) { writes_.emplace_back(slots, position); }

  /// Takes over what `other` knows of the slots given.
  void add(const SlotSet& slots, const Provenance& other) {
    for (const auto& [written, position] : other.writes_) add(written & slots, position);
  }

  SlotSet written_after(Position position) const {
    SlotSet slots;
    for (const auto& write : writes_) slots |= write.second > position ? write.first : SlotSet();
    return slots;
  }

  Position at(int slot) const {
    for (std::size_t i = writes_.size(); i-- > 0;) {
      if (writes_[i].first[slot]) return writes_[i].second;
    }
    return 0;
  }

 private:
  std::vector<std::pair<SlotSet, Position>> writes_;
};

}  // namespace tuos
