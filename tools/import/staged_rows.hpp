#pragma once

#include <initializer_list>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "events/series_events.hpp"
#include "tools/import/packed_numbers.hpp"
#include "tools/import/spool.hpp"
#include "tools/readers/csv_reader.hpp"

namespace tuos {

/// One file's rows of interval values, parsed, packed and sorted into trading days.
class StagedRows {
 public:
  explicit StagedRows(Spool& spool) : spool_(&spool) {}

  /// Takes the labels and the values in the order of the kind's shape.
  [[gnu::always_inline]] void add(long line, std::initializer_list<std::string_view> labels, Interval interval,
                                  std::initializer_list<std::int64_t> values) {
    const std::size_t series = series_index(labels);
    const std::size_t room = 9 * (values.size() + 2) + padding;
    if (last_rows_ == nullptr || interval.day != last_day_ || last_rows_->used + room > last_rows_->open.size())
      make_room(interval.day, room);
    DayRows& rows = *last_rows_;
    char* const first = rows.open.data();
    char* end = pack_number(first + rows.used, series * slots_per_day + interval.slot);
    end = pack_number(end, line - std::exchange(rows.last_line, line));
    for (const std::int64_t value : values) end = pack_number(end, zigzag(value));
    rows.used = end - first;
  }
  void finish();

  std::vector<Date> days() const;
  bool has(Date day) const { return days_.contains(day); }
  const std::vector<Labels>& series() const { return series_; }

  /// Calls `visit(series, slot, line, values)` for each row of the day, in the file's order. Works once for each day;
  /// different days may be drained at the same time.
  template <class Visit>
  void drain(Date day, std::size_t columns, const Visit& visit) {
    std::vector<std::int64_t> values(columns);
    long line = 0;
    for (Spool::Chunk& chunk : days_.at(day).chunks) {
      const std::string bytes = spool_->take(chunk);
      for (const char* in = bytes.data(), *end = in + bytes.size() - padding; in < end;) {
        const std::uint64_t place = unpack_number(in);
        line += static_cast<long>(unpack_number(in));
        for (std::int64_t& value : values) value = unzigzag(unpack_number(in));
        visit(place / slots_per_day, static_cast<int>(place % slots_per_day), line, values);
      }
    }
  }

 private:
  static constexpr std::size_t padding = 8;

  struct DayRows {
    std::vector<Spool::Chunk> chunks;
    std::string open;
    std::size_t used = 0;
    long last_line = 0;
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
    for (const std::string_view label : labels) {
      if (label.size() >= too_long || static_cast<unsigned char>(*key) != label.size() ||
          !same_cell(label, {key + 1, label.size()}))
        return look_up(labels);
      key += 1 + label.size();
    }
    return last_series_ = expected;
  }
  std::size_t look_up(std::initializer_list<std::string_view> labels);
  void make_room(Date day, std::size_t room);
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
