#include "tools/import/day_merge.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

/// Where the rows of one of a file's series go.
struct Target {
  MergedSeries* series = nullptr;
  SlotSet* given = nullptr;
  std::optional<Fault> fault;
  bool negated = false;
  long first_line = 0;
  std::size_t rows = 0;
};

Problem conflict(const ParsedFiles& files, const MergedSeries& series, int slot, const ValueColumn& column) {
  const auto giver =
      std::find_if(series.by_file.begin(), series.by_file.end(), [&](const auto& entry) { return entry.second[slot]; });
  return {.column = std::string(column.name == "residual" ? "LMP" : column.name),
          .cause = fmt::format("conflicting duplicate: {}, line {} has another value for the same interval",
                               in_quotes(files[giver->first]->path), series.line[slot])};
}

}  // namespace

std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context,
                       std::map<EventType, MergedSet>& merged, Problems& problems) {
  ParsedFile& file = *files[index];
  const SeriesShape& shape = *series_shape(file.kind->series.value());
  const std::size_t width = shape.columns.size();
  std::vector<Target> targets(file.rows.series().size());
  std::size_t repeats = 0;
  file.rows.drain(context.day, width, [&](std::size_t series, int slot, long line, std::vector<std::int64_t>& values) {
    Target& target = targets[series];
    if (target.rows++ == 0) {
      target.first_line = line;
      Route route{shape.type, file.rows.series()[series]};
      if (file.kind->resolve != nullptr) target.fault = file.kind->resolve(route, context);
      if (!target.fault && context.mandate != nullptr) {
        target.fault = context.mandate->check(route.type, route.labels[0], context.day, context.reference.parties);
      }
      if (!target.fault) {
        target.negated = route.negated;
        target.series = &merged[route.type][route.labels];
        target.series->columns.resize(width);
        target.given = &target.series->by_file[index];
      }
    }
    if (target.series == nullptr) return;
    MergedSeries& into = *target.series;
    if (target.negated) values[0] = -values[0];
    if (!into.slots[slot]) {
      into.slots[slot] = (*target.given)[slot] = true;
      into.line[slot] = static_cast<std::uint32_t>(line);
      // Files go interval by interval, so each row lands far from the last. This fetches ahead for a later one.
      const int ahead = std::min(slot + 8, slots_per_day - 1);
      for (std::size_t i = 0; i < width; ++i) {
        into.columns[i][slot] = values[i];
        if (slot % 8 == 0) __builtin_prefetch(&into.columns[i][ahead], 1);
      }
      return;
    }
    for (std::size_t i = 0; i < width; ++i) {
      if (into.columns[i][slot] == values[i]) continue;
      const Problem found = conflict(files, into, slot, shape.columns[i]);
      problems.add({file.path, line, found.column, found.cause});
      return;
    }
    ++repeats;
  });
  for (const Target& target : targets) {
    if (!target.fault) continue;
    const std::string more = target.rows > 1 ? fmt::format(" ({} more that day)", counted(target.rows - 1, "row")) : "";
    problems.add({file.path, target.first_line, target.fault->column, target.fault->cause + more});
  }
  return repeats;
}

}  // namespace tuos
