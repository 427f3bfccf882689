#pragma once

#include "tools/dispatch/recorded_run.hpp"
#include "tools/dispatch/result_check.hpp"

namespace tuos {

/// Checks some intervals of a run against the inputs at the position that it was solved on.
std::vector<DispatchFinding> check_run(const LogView& now, const RecordedRun& run, const SlotSet& slots);

struct CheckedDispatch {
  std::vector<DispatchFinding> findings;
  SlotSet recorded;
  SlotSet published;
  SlotSet replaced;        ///< Intervals in which some prices are not the dispatch's own, and were passed over.
  std::size_t offers = 0;  ///< How many were compared with published schedules, counting each interval.
};

/// Checks the prices and schedules in force on a day: in full where a run recorded them, and otherwise for merit.
CheckedDispatch check_dispatch(const LogView& now, Date day);

}  // namespace tuos
