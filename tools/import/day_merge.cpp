#include "tools/import/day_merge.hpp"

#include <fmt/core.h>

#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

/// Where the rows of one of a file's series go.
struct Target {
  MergedSeries* series = nullptr;  ///< Null if it has a fault.
  Column* columns = nullptr;
  SlotSet* given = nullptr;
  std::size_t rows = 0;
  bool is_direct = false;  ///< Whether its route takes every value as it is.
};

/// What few rows need, and is kept apart so that the rest stay in the processor's cache.
struct Routing {
  Route route{};
  std::optional<Fault> fault;
  long first_line = 0;
};

class RowMerger {
 public:
  RowMerger(const ParsedFiles& files, std::size_t index, const DayContext& context,
            std::map<EventType, MergedSet>& merged, Problems& problems)
      : files_(files),
        index_(index),
        file_(*files[index]),
        shape_(*series_shape(file_.kind->series.value())),
        context_(context),
        merged_(merged),
        problems_(problems),
        targets_(file_.rows.series().size()),
        routings_(targets_.size()) {}

  std::size_t merge() {
    file_.rows.drain(context_.day, shape_.columns.size(),
                     [&](std::size_t series, int slot, long line, Values& values) { add(series, slot, line, values); });
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const std::optional<Fault>& fault = routings_[i].fault;
      if (!fault) continue;
      const std::size_t rows = targets_[i].rows;
      const std::string more = rows > 1 ? fmt::format(" ({} more that day)", counted(rows - 1, "row")) : "";
      problems_.add({file_.path, routings_[i].first_line, fault->column, fault->cause + more});
    }
    return repeats_;
  }

 private:
  using Values = std::vector<std::int64_t>;

  [[gnu::noinline]] void aim(std::size_t series, long line) {
    auto& [route, fault, first_line] = routings_[series];
    route = {shape_.type, file_.rows.series()[series]};
    first_line = line;
    if (file_.kind->resolve != nullptr) fault = file_.kind->resolve(route, context_);
    if (!fault && context_.mandate != nullptr)
      fault = context_.mandate->check(route.type, route.labels[0], context_.day, context_.reference.parties);
    if (fault) return;
    MergedSeries& into = merged_[route.type][route.labels];
    into.columns.resize(shape_.columns.size());
    targets_[series] = {&into, into.columns.data(), &into.by_file[index_], 1,
                        !route.unless_zero && !route.negated && route.slots == 1};
  }

  void add(std::size_t series, int slot, long line, Values& values) {
    constexpr std::size_t rows_ahead = 4;
    Target& target = targets_[series];
    if (target.rows++ == 0) aim(series, line);
    fetch(series + rows_ahead, slot, values.size());
    if (target.is_direct) return put(target, slot, line, values);
    if (target.series != nullptr) add_routed(target, routings_[series], slot, line, values);
  }

  [[gnu::noinline]] void add_routed(Target& target, Routing& routing, int slot, long line, Values& values) {
    const Route& route = routing.route;
    if (route.unless_zero && std::ranges::any_of(values, [](std::int64_t value) { return value != 0; })) {
      target = {.rows = 1};
      routing.fault = route.unless_zero;
      routing.first_line = line;
      return;
    }
    if (route.negated) values[0] = -values[0];
    spread({values[0]}, {context_.day, slot}, route.slots, [&](Interval interval, std::int64_t part) {
      values[0] = part;
      put(target, interval.slot, line, values);
    });
  }

  [[gnu::always_inline]] void put(const Target& target, int slot, long line, const Values& values) {
    MergedSeries& into = *target.series;
    if (into.slots[slot]) return compare(into, slot, line, values);
    into.slots[slot] = true;
    (*target.given)[slot] = true;
    into.line[slot] = static_cast<std::uint32_t>(line);
    Column* column = target.columns;
    for (const std::int64_t value : values) (*column++)[slot] = value;
  }

  /// Files go interval by interval, so each row lands far from the last. This fetches ahead for a later one.
  [[gnu::always_inline]] void fetch(std::size_t series, int slot, std::size_t columns) const {
    if (series >= targets_.size() || targets_[series].series == nullptr) return;
    const Target& target = targets_[series];
    __builtin_prefetch(&target.series->slots, 1);
    __builtin_prefetch(&target.series->line[slot], 1);
    __builtin_prefetch(target.given, 1);
    for (std::size_t i = 0; i < columns; ++i) __builtin_prefetch(&target.columns[i][slot], 1);
  }

  /// With the row that gave the interval first.
  [[gnu::noinline]] void compare(const MergedSeries& series, int slot, long line, const Values& values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (series.columns[i][slot] == values[i]) continue;
      const auto giver = std::ranges::find_if(series.by_file, [&](const auto& entry) { return entry.second[slot]; });
      const auto& headings = file_.kind->value_headings;
      return problems_.add({file_.path, line, std::string(headings.empty() ? shape_.columns[i].name : headings.at(i)),
                            fmt::format("conflicting duplicate: {}, line {} has another value for the same interval",
                                        in_quotes(files_[giver->first]->path), series.line[slot])});
    }
    ++repeats_;
  }

  const ParsedFiles& files_;
  std::size_t index_;
  ParsedFile& file_;
  const SeriesShape& shape_;
  const DayContext& context_;
  std::map<EventType, MergedSet>& merged_;
  Problems& problems_;
  std::vector<Target> targets_;
  std::vector<Routing> routings_;
  std::size_t repeats_ = 0;
};

}  // namespace

std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context,
                       std::map<EventType, MergedSet>& merged, Problems& problems) {
  return RowMerger(files, index, context, merged, problems).merge();
}

}  // namespace tuos
