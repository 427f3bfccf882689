#include "tools/import/staged_rows.hpp"

#include "tools/readers/csv_reader.hpp"

namespace tuos {

/// Files repeat their series in one order, so the series that followed the last one before is tried first.
std::size_t StagedRows::series_index(std::initializer_list<std::string_view> labels) {
  if (!series_.empty()) {
    const std::size_t expected = successors_[last_series_];
    if (std::equal(labels.begin(), labels.end(), series_[expected].begin(), same_cell)) return last_series_ = expected;
  }
  key_.clear();
  for (const std::string_view label : labels) key_.append(label).push_back('\0');
  const auto [entry, first] = indexes_.try_emplace(key_, series_.size());
  if (first) {
    series_.emplace_back(labels.begin(), labels.end());
    successors_.push_back(entry->second);
  }
  successors_[last_series_] = entry->second;
  return last_series_ = entry->second;
}

void StagedRows::add(long line, std::initializer_list<std::string_view> labels, Interval interval,
                     std::initializer_list<std::int64_t> values) {
  constexpr std::size_t chunk_size = std::size_t{64} * 1024;
  if (last_rows_ == nullptr || interval.day != last_day_) {
    last_day_ = interval.day;
    last_rows_ = &days_[interval.day];
  }
  DayRows& rows = *last_rows_;
  std::array<char, 512> record;
  char* end = write_varint(record.data(), series_index(labels) * slots_per_day + interval.slot);
  end = write_varint(end, line - std::exchange(rows.last_line, line));
  for (const std::int64_t value : values) end = write_varint(end, zigzag(value));
  rows.open.append(record.data(), end - record.data());
  if (rows.open.size() < chunk_size) return;
  rows.chunks.push_back(spool_->put(rows.open));
  rows.open.clear();
}

void StagedRows::finish() {
  for (auto& [day, rows] : days_) {
    if (!rows.open.empty()) rows.chunks.push_back(spool_->put(rows.open));
    std::string().swap(rows.open);
  }
  indexes_ = {};
  successors_ = {};
}

std::vector<Date> StagedRows::days() const {
  std::vector<Date> all;
  for (const auto& entry : days_) all.push_back(entry.first);
  return all;
}

}  // namespace tuos
