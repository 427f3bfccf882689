#include "tools/app/import/staged_rows.hpp"

#include "events/bit_runs.hpp"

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

void StagedRows::make_room(Date day, std::size_t fields) {
  // Not a power of two, or a row's numbers would crowd into one set of the processor's cache.
  constexpr std::size_t most_rows = 1000;
  last_day_ = day;
  DayRows& rows = *(last_rows_ = &days_[day]);
  if (rows.used < rows.room) return;
  close_chunk(rows);
  rows.room = std::min(4 * rows.room + 4, most_rows);
  rows.open.resize(fields * rows.room);
}

void StagedRows::close_chunk(DayRows& rows) {
  if (rows.used == 0) return;
  const auto [first, last] = least_and_most({&rows.open[slot_field * rows.room], rows.used});
  rows.extent = {std::min(rows.extent.first, static_cast<int>(first)),
                 std::max(rows.extent.second, static_cast<int>(last))};
  rows.chunks.push_back(spool_->put(RowChunk::pack(rows.open, rows.room, std::exchange(rows.used, 0))));
}

void StagedRows::drain(Date day, const std::function<void(RowChunk)>& visit) {
  for (Spool::Chunk& chunk : days_.at(day).chunks) visit(RowChunk(spool_->take(chunk)));
}

void StagedRows::finish() {
  for (auto& [day, rows] : days_) {
    close_chunk(rows);
    rows.open = std::vector<std::int64_t>();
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
