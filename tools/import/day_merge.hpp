#pragma once

#include <cstdint>
#include <map>

#include "tools/import/parse_file.hpp"

namespace tuos {

/// A series as all the files of an import give it for one day.
struct MergedSeries {
  SlotSet slots;
  std::vector<Column> columns;
  Curve<std::uint32_t> line;
  /// The slots that each file gave first, by its index.
  std::map<std::size_t, SlotSet> by_file;
};

using MergedSet = std::map<Labels, MergedSeries>;

/// Drains one file's rows of the context's day into `merged`. Reports series that its kind rejects, and rows that
/// conflict with earlier ones. Returns how many rows only repeated earlier ones.
std::size_t merge_rows(const ParsedFiles& files, std::size_t index, const DayContext& context,
                       std::map<EventType, MergedSet>& merged, Problems& problems);

}  // namespace tuos
