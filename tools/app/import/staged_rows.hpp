#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "events/series_events.hpp"
#include "tools/app/import/row_chunk.hpp"
#include "tools/app/import/spool.hpp"
#include "tools/io/readers/csv_reader.hpp"

namespace tuos {

/// One file's rows of interval values, parsed, packed and sorted into trading days.
class StagedRows {
 public:
  /// The columns of a chunk. A line is given less the index of its row, which mostly takes no bytes at all.
  enum Field : std::uint8_t { series_field, slot_field, line_field, first_value_field };

  explicit StagedRows(Spool& spool) : spool_(&spool) {}

  /// Takes the labels and the values in the order of the kind's shape.
  [[gnu::always_inline]] void add(long line, std::initializer_list<std::string_view> labels, Interval interval,
                                  std::initializer_list<std::int64_t> values) {
    const std::size_t series = series_index(labels);
    if (last_rows_ == nullptr || interval.day != last_day_ || last_rows_->used == last_rows_->room)
      make_room(interval.day, first_value_field + values.size());
    const std::size_t stride = last_rows_->room;
    const std::size_t row = last_rows_->used++;
    std::int64_t* next = &last_rows_->open[row];
    next[series_field * stride] = static_cast<std::int64_t>(series);
    next[slot_field * stride] = interval.slot;
    next[line_field * stride] = line - static_cast<long>(row);
    next += line_field * stride;
#pragma GCC unroll 8
    for (const std::int64_t value : values) *(next += stride) = value;
  }
  void finish();

  std::vector<Date> days() const;
  std::size_t day_count() const { return days_.size(); }
  bool has(Date day) const { return days_.contains(day); }
  const std::vector<Labels>& series() const { return series_; }

  /// The first and the last slot that a row of the day has.
  std::pair<int, int> extent(Date day) const { return days_.at(day).extent; }

  /// Hands over the day's rows in the file's order. Works once for each day; different days may be drained at the same
  /// time.
  void drain(Date day, const std::function<void(RowChunk)>& visit);

 private:
  struct DayRows {
    std::vector<Spool::Chunk> chunks;
    std::vector<std::int64_t> open;  ///< A column after another, each with room for as many rows.
    std::size_t room = 0;
    std::size_t used = 0;
    std::pair<int, int> extent{slots_per_day, 0};
  };

  struct Seen {
    std::size_t key = 0;  ///< Where it begins in `keys_`.
    std::size_t successor = 0;
  };

  static constexpr std::size_t too_long = 255;

  /// Files repeat their series in one order, so the series that followed the last one before is tried first.
  [[gnu::always_inline]] std::size_t series_index(std::initializer_list<std::string_view> labels) {
    if (seen_.empty()) return look_up(labels);
    const std::size_t expected = seen_[last_series_].successor;
    const char* key = &keys_[seen_[expected].key];

#pragma GCC unroll 8
    for (const std::string_view label : labels) {
      if (label.size() >= too_long || static_cast<unsigned char>(*key) != label.size() ||
          !same_cell(label, {key + 1, label.size()}))
        return look_up(labels);
      key += 1 + label.size();
    }
    return last_series_ = expected;
  }
  std::size_t look_up(std::initializer_list<std::string_view> labels);
  void make_room(Date day, std::size_t fields);
  void close_chunk(DayRows& rows);

  Spool* spool_;
  std::vector<Labels> series_;
  std::unordered_map<std::string, std::size_t> indexes_;
  std::vector<Seen> seen_;
  std::string keys_;  ///< Side by side, since they are compared in every row.
  std::size_t last_series_ = 0;
  std::map<Date, DayRows> days_;
  Date last_day_;
  DayRows* last_rows_ = nullptr;
};

}  // namespace tuos
