#pragma once

#include <initializer_list>
#include <map>
#include <unordered_map>
#include <vector>

#include "events/series_events.hpp"
#include "tools/import/spool.hpp"

namespace tuos {

/// One file's rows of interval values, parsed, packed and sorted into trading days.
class StagedRows {
 public:
  explicit StagedRows(Spool& spool) : spool_(&spool) {}

  /// Takes the labels and the values in the order of the kind's shape.
  void add(long line, std::initializer_list<std::string_view> labels, Interval interval,
           std::initializer_list<std::int64_t> values);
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
      for (ByteReader in(bytes); !in.done();) {
        const std::uint64_t place = in.varint();
        line += static_cast<long>(in.varint());
        for (std::int64_t& value : values) value = in.signed_varint();
        visit(place / slots_per_day, static_cast<int>(place % slots_per_day), line, values);
      }
    }
  }

 private:
  struct DayRows {
    std::vector<Spool::Chunk> chunks;
    std::string open;
    long last_line = 0;
  };

  struct Seen {
    std::size_t key = 0;  ///< Where it begins in `keys_`.
    std::size_t successor = 0;
  };

  std::size_t series_index(std::initializer_list<std::string_view> labels);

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
