#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "domain/interval.hpp"
#include "domain/wide.hpp"
#include "events/bytes.hpp"

// A block holds rows of interval values as packed columns of scaled integers. docs/log-format.md gives the bytes.

namespace tuos {

using Column = Curve<std::int64_t>;

/// Columns of one length that lie one after another. They need not hold the whole day.
class ColumnsView {
 public:
  ColumnsView(const std::int64_t* values, int first_slot, int slots)
      : values_(values), first_slot_(first_slot), slots_(slots) {}
  template <std::convertible_to<std::span<const Column>> WholeDays>
  ColumnsView(const WholeDays& columns)
      : ColumnsView(reinterpret_cast<const std::int64_t*>(std::data(columns)), 0, slots_per_day) {}

  const std::int64_t& at(std::size_t column, int slot) const { return values_[column * slots_ + (slot - first_slot_)]; }

 private:
  const std::int64_t* values_;
  int first_slot_;
  int slots_;
};

class BlockWriter {
 public:
  BlockWriter(std::size_t rows, std::size_t columns);

  /// Takes the values at `slots` from each column. Needs at least one slot.
  void add_row(const SlotSet& slots, ColumnsView columns);

  std::string finish() { return std::move(bytes_); }

 private:
  std::string bytes_;
  std::vector<std::vector<std::int64_t>> previous_;
  std::vector<std::int64_t> values_;
};

/// Throws Discrepancy on bytes that are not a block of the shape given.
class BlockReader {
 public:
  BlockReader(std::string_view bytes, std::size_t rows, std::size_t columns);

  /// Moves to the next row and returns its slots.
  const SlotSet& next_row();

  /// The current row's values, one for each of its slots.
  std::span<const std::int64_t> values(std::size_t column) const { return {columns_[column].values.data(), count_}; }

  /// Bounds on those values that follow from how they were packed, so that most need no look of their own.
  Wide lowest(std::size_t column) const { return columns_[column].lowest; }
  Wide highest(std::size_t column) const { return columns_[column].highest; }

 private:
  struct Unpacked {
    Unpacked() {}  // Leaves the values unset: they are always written before they are read.
    Column values;
    Wide lowest = 0;
    Wide highest = 0;
  };

  void read_column(Unpacked& column, bool may_repeat);

  ByteReader in_;
  std::size_t rows_left_;
  SlotSet slots_;
  std::size_t count_ = 0;
  std::vector<Unpacked> columns_;
};

/// Whether any row of a block has a value in these slots. It unpacks nothing.
bool block_covers(std::string_view bytes, const SlotSet& slots);

}  // namespace tuos
