#include "tools/import/staged_rows.hpp"

namespace tuos {

std::size_t StagedRows::look_up(std::initializer_list<std::string_view> labels) {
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

void StagedRows::make_room(Date day, std::size_t room) {
  constexpr std::size_t chunk_size = std::size_t{64} * 1024;
  last_day_ = day;
  DayRows& rows = *(last_rows_ = &days_[day]);
  if (rows.used + room <= rows.open.size()) return;
  if (rows.open.size() >= chunk_size) close_chunk(rows);
  rows.open.resize(std::max(rows.used + room, std::min(2 * rows.open.size(), chunk_size)));
}

void StagedRows::close_chunk(DayRows& rows) {
  if (rows.used > 0) rows.chunks.push_back(spool_->put({rows.open.data(), std::exchange(rows.used, 0) + padding}));
}

void StagedRows::finish() {
  for (auto& [day, rows] : days_) {
    close_chunk(rows);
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
