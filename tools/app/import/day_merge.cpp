#include "tools/app/import/day_merge.hpp"

#include <deque>

#include <fmt/core.h>

#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

/// Where the rows of one of a file's series go.
struct Routing {
  DayRoute route{};
  MergedSeries* series = nullptr;  ///< Null if it has a fault.
  std::optional<Fault> fault;
  long first_line = 0;
  std::size_t rows = 0;  ///< Counted only if its route alters or refuses them.
};

/// Files go interval by interval, so each row lands far from the last. The places of many rows are therefore found
/// first, and then filled a column at a time, which keeps what is being written in the processor's cache.
class Scatter {
 public:
  explicit Scatter(std::size_t columns, std::size_t stride) : columns_(columns), stride_(stride) {}

  const RowChunk& begin(RowChunk chunk) {
    constexpr std::size_t most_places = 20'000;
    if (used_ > most_places) flush();
    if (used_ == 0) chunks_.clear();
    places_.resize(std::max(places_.size(), used_ + chunk.size()));
    return chunks_.emplace_back(std::move(chunk));
  }

  /// Room for the places of the latest chunk's rows.
  std::int64_t** free_places() { return places_.data() + used_; }
  void placed(std::size_t first_row, std::size_t rows) {
    if (rows > 0) runs_.push_back({&chunks_.back(), first_row, rows});
    used_ += rows;
  }

  void flush() {
    constexpr int slots_ahead = 8;
    for (std::size_t column = 0; column < columns_ && used_ > 0; ++column) {
      std::int64_t* const* place = places_.data();
      const std::size_t offset = column * stride_;
      for (const Run& run : runs_) {
        const RowChunk::Numbers values = run.chunk->column(StagedRows::first_value_field + column);
#pragma GCC unroll 4
        for (std::size_t row = run.first, end = run.first + run.rows; row < end; ++row) {
          std::int64_t* const cell = *place++ + offset;
          prefetch_to_write(cell + slots_ahead);
          *cell = values[row];
        }
      }
    }
    runs_.clear();
    used_ = 0;
  }

 private:
  struct Run {
    const RowChunk* chunk = nullptr;
    std::size_t first = 0;
    std::size_t rows = 0;
  };

  std::size_t columns_;
  std::size_t stride_;
  std::deque<RowChunk> chunks_;
  std::vector<Run> runs_;
  std::vector<std::int64_t*> places_;
  std::size_t used_ = 0;
};

class RowMerger {
 public:
  RowMerger(const ParsedFiles& files, std::size_t index, const DayContext& context, DayRoom& room,
            std::map<EventType, MergedSet>& merged, Problems& problems)
      : files_(files),
        index_(index),
        file_(*files[index]),
        shape_(*series_shape(file_.kind->series.value())),
        context_(context),
        room_(room),
        merged_(merged),
        problems_(problems),
        direct_(file_.rows.series().size()),
        routings_(direct_.size()),
        values_(shape_.columns.size()),
        scatter_(values_.size(), room.slots()) {}

  std::size_t merge() {
    file_.rows.drain(context_.day, [this](RowChunk chunk) { add(scatter_.begin(std::move(chunk))); });
    scatter_.flush();
    for (MergedSeries* series : reached_) {
      SlotSet own = series->slots;
      for (const auto& [index, slots] : series->by_file) own &= ~slots;
      series->by_file[index_] = own;
    }
    for (Routing& routing : routings_) {
      if (!routing.fault) continue;
      if (routing.rows > 1)
        routing.fault->cause += fmt::format(" ({} more that day)", counted(routing.rows - 1, "row"));
      problems_.add(routing.fault->at(file_.path, routing.first_line));
    }
    return repeats_;
  }

 private:
  void add(const RowChunk& chunk) {
    const RowChunk::Numbers series = chunk.column(StagedRows::series_field);
    const RowChunk::Numbers slots = chunk.column(StagedRows::slot_field);
    const auto line_of = [lines = chunk.column(StagedRows::line_field)](std::size_t row) {
      return lines[row] + static_cast<long>(row);
    };
    MergedSeries* const* const direct = direct_.data();
    for (std::size_t row = 0, rows = chunk.size(); row < rows;) {
      const std::size_t first = row;
      for (std::int64_t** place = scatter_.free_places(); row < rows; ++row) {
        MergedSeries* into = direct[series[row]];
        const auto slot = static_cast<int>(slots[row]);
        if (into == nullptr || into->slots[slot]) break;
        *place++ = into->claim(slot, line_of(row));
      }
      scatter_.placed(first, row - first);
      if (row == rows) return;
      if (routings_[series[row]].first_line == 0) {
        aim(series[row], line_of(row));
        continue;
      }
      scatter_.flush();
      for (std::size_t i = 0; i < values_.size(); ++i)
        values_[i] = chunk.column(StagedRows::first_value_field + i)[row];
      add_alone(routings_[series[row]], static_cast<int>(slots[row]), line_of(row));
      ++row;
    }
  }

  [[gnu::noinline]] void aim(std::size_t series, long line) {
    auto& [route, into, fault, first_line, rows] = routings_[series];
    route = {shape_.type, file_.rows.series()[series]};
    first_line = line;
    if (file_.kind->resolve != nullptr) fault = file_.kind->resolve(route, context_);
    if (!fault && context_.rights != nullptr)
      fault = context_.rights->check(route.type, route.labels[0], context_.day, context_.reference.parties);
    if (fault) return;
    MergedSet& all = merged_[route.type];
    into = &all.try_emplace(all.end(), std::move(route.labels), values_.size(), room_)->second;
    if (into->by_file.try_emplace(index_).second) reached_.push_back(into);
    if (!route.unless_zero && !route.negated && route.slots == 1) direct_[series] = into;
  }

  /// A row that is refused or altered on its way, or whose interval was given before.
  [[gnu::noinline]] void add_alone(Routing& routing, int slot, long line) {
    const DayRoute& route = routing.route;
    ++routing.rows;
    if (routing.series == nullptr) return;
    if (route.unless_zero && std::ranges::any_of(values_, [](std::int64_t value) { return value != 0; })) {
      routing = {.fault = route.unless_zero, .first_line = line, .rows = 1};
      return;
    }
    if (route.negated) values_[0] = -values_[0];
    spread({values_[0]}, {context_.day, slot}, route.slots, [&](Interval interval, std::int64_t part) {
      values_[0] = part;
      if (routing.series->slots[interval.slot]) return compare(*routing.series, interval.slot, line);
      std::int64_t* place = routing.series->claim(interval.slot, line);
      for (std::size_t i = 0; i < values_.size(); ++i) place[i * routing.series->stride()] = values_[i];
    });
  }

  /// With the row that gave the interval first.
  void compare(const MergedSeries& series, int slot, long line) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (series.value(i, slot) == values_[i]) continue;
      const auto earlier = std::ranges::find_if(series.by_file, [&](const auto& entry) { return entry.second[slot]; });
      const ParsedFile& giver = earlier == series.by_file.end() ? file_ : *files_[earlier->first];
      const auto& headings = file_.kind->value_headings;
      return problems_.add({file_.path, line, std::string(headings.empty() ? shape_.columns[i].name : headings.at(i)),
                            fmt::format("conflicting duplicate: {}, line {} has another value for the same interval",
                                        in_quotes(giver.path), series.line(slot))});
    }
    ++repeats_;
  }

  const ParsedFiles& files_;
  std::size_t index_;
  ParsedFile& file_;
  const SeriesShape& shape_;
  const DayContext& context_;
  DayRoom& room_;
  std::map<EventType, MergedSet>& merged_;
  Problems& problems_;
  std::vector<MergedSeries*> direct_;  ///< For each series whose route takes every value as it is.
  std::vector<Routing> routings_;
  std::vector<MergedSeries*> reached_;
  std::vector<std::int64_t> values_;  ///< Of a row that goes alone.
  Scatter scatter_;
  std::size_t repeats_ = 0;
};

}  // namespace

DayRoom::DayRoom(const ParsedFiles& files, Date day) {
  for (const auto& file : files) {
    if (!file->rows.has(day)) continue;
    const auto [first, last] = file->rows.extent(day);
    // A row may be spread over the earlier intervals of its hour.
    first_slot_ = std::min(first_slot_, first - first % slots_per_hour);
    last_slot_ = std::max(last_slot_, last);
  }
}

std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context, DayRoom& room,
                       std::map<EventType, MergedSet>& merged, Problems& problems) {
  return RowMerger(files, index, context, room, merged, problems).merge();
}

}  // namespace tuos
