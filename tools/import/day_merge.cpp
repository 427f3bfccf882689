#include "tools/import/day_merge.hpp"

#include <fmt/core.h>

#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

/// Where the rows of one of a file's series go.
struct Target {
  Route route{};
  MergedSeries* series = nullptr;  ///< Null if it has a fault.
  SlotSet* given = nullptr;
  std::optional<Fault> fault;
  long first_line = 0;
  std::size_t rows = 0;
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
        targets_(file_.rows.series().size()) {}

  std::size_t merge() {
    file_.rows.drain(context_.day, shape_.columns.size(),
                     [&](std::size_t series, int slot, long line, Values& values) { add(series, slot, line, values); });
    for (const Target& target : targets_) {
      if (!target.fault) continue;
      const std::string more =
          target.rows > 1 ? fmt::format(" ({} more that day)", counted(target.rows - 1, "row")) : "";
      problems_.add({file_.path, target.first_line, target.fault->column, target.fault->cause + more});
    }
    return repeats_;
  }

 private:
  using Values = std::vector<std::int64_t>;

  [[gnu::noinline]] void aim(Target& target, const Labels& labels) {
    Route& route = target.route = {shape_.type, labels};
    if (file_.kind->resolve != nullptr) target.fault = file_.kind->resolve(route, context_);
    if (!target.fault && context_.mandate != nullptr) {
      target.fault = context_.mandate->check(route.type, route.labels[0], context_.day, context_.reference.parties);
    }
    if (target.fault) return;
    target.series = &merged_[route.type][route.labels];
    target.series->columns.resize(shape_.columns.size());
    target.given = &target.series->by_file[index_];
  }

  void add(std::size_t series, int slot, long line, Values& values) {
    Target& target = targets_[series];
    if (target.rows++ == 0) {
      target.first_line = line;
      aim(target, file_.rows.series()[series]);
    }
    if (target.series == nullptr) return;
    if (target.route.unless_zero && std::ranges::any_of(values, [](std::int64_t value) { return value != 0; })) {
      target = {.fault = target.route.unless_zero, .first_line = line, .rows = 1};
      return;
    }
    if (target.route.negated) values[0] = -values[0];
    if (target.route.slots == 1) return put(target, slot, line, values);
    spread({values[0]}, {context_.day, slot}, target.route.slots, [&](Interval interval, std::int64_t part) {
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
    // Files go interval by interval, so each row lands far from the last. This fetches ahead for a later one.
    const int ahead = std::min(slot + 2, slots_per_day - 1);
    Column* column = into.columns.data();
    for (const std::int64_t value : values) {
      (*column)[slot] = value;
      __builtin_prefetch(&(*column++)[ahead], 1);
    }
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
  std::size_t repeats_ = 0;
};

}  // namespace

std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context,
                       std::map<EventType, MergedSet>& merged, Problems& problems) {
  return RowMerger(files, index, context, merged, problems).merge();
}

}  // namespace tuos
