#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Each listed node and day, with where its review stands today.
Report list_must_run(const LogView& view, const std::vector<Date>& days, Date today);

/// Records a `must_run_contest`, which must come within the time for review, or the operator's `must_run_ruling` that
/// a contested list stands. A list that should change is imported again instead.
Report review_must_run(const Session& session, EventType step, const std::string& node, Date day,
                       const std::string& reason);

/// The intervals for which each node is named by a day's `must_run` lists, or by its `instructions`.
ByName<SlotSet> slots_by_node(const LogView& view, EventType type, Date day);

}  // namespace tuos
