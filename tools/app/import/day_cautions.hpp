#pragma once

#include "projections/series_fold.hpp"
#include "tools/app/import/day_merge.hpp"
#include "tools/app/import/plan.hpp"

namespace tuos {

// What an import's interval values mean beyond themselves, on one trading day.

/// One kind of series on that day, as it is given and as it was held.
struct DaySeries {
  const ParsedFiles& files;
  const ImportContext& context;
  Date day;
  const SeriesShape& shape;
  const MergedSet& given;
  const SeriesSet& held;
  std::span<const Event> events;  ///< The day's, already in the log.
};

/// Cautions against a day that cannot be meant, and against trading by a member that may not trade on it.
void caution_about_day(const DaySeries& series, Plan& plan);

/// Cautions against values that undo a later correction, an estimate over an actual reading, a price over a
/// publication's, and a declaration that erases another plant's. `corrected` is where each series changes what was
/// held.
void caution_about_corrections(const DaySeries& series, const std::map<Labels, SlotSet>& corrected, Plan& plan);

/// A plant's declaration under its present owner takes the place of one under an earlier owner, which is voided.
void replace_disowned_declarations(const DaySeries& series, Plan& plan);

/// Ends each pricing error notice in the intervals of which these prices are a whole re-run: they cover every
/// registered node that had a price, and change at least one. It warns of a re-run that is not whole.
void end_pricing_errors(const DaySeries& series, Plan& plan);

}  // namespace tuos
