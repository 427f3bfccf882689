#include "tools/import/staged_rows.hpp"

#include "tools/readers/csv_reader.hpp"

namespace tuos {

/// Files repeat their series in one order, so the series that followed the last one before is tried first.
std::size_t StagedRows::series_index(std::initializer_list<std::string_view> labels) {
  constexpr std::size_t too_long = 255;
  const auto is_at = [&](const char* key) {
    for (const std::string_view label : labels) {
      if (label.size() >= too_long || static_cast<unsigned char>(*key) != label.size() ||
          !same_cell(label, {key + 1, label.size()}))
        return false;
      key += 1 + label.size();
    }
    return true;
  };
  if (!seen_.empty()) {
    const std::size_t expected = seen_[last_series_].successor;
    if (is_at(&keys_[seen_[expected].key])) return last_series_ = expected;
  }
  std::string key;
  for (const std::string_view label : labels) key.append(label).push_back('\0');
  const auto [entry, first] = indexes_.try_emplace(std::move(key), series_.size());
  if (first) {
    series_.emplace_back(labels.begin(), labels.end());
    seen_.push_back({keys_.size(), entry->second});
    for (const std::string_view label : labels)
      keys_.append(1, static_cast<char>(std::min(label.size(), too_long))).append(label);
  }
  seen_[last_series_].successor = entry->second;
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
  seen_ = {};
}

std::vector<Date> StagedRows::days() const {
  std::vector<Date> all;
  for (const auto& entry : days_) all.push_back(entry.first);
  return all;
}

}  // namespace tuos
