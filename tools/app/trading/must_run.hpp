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

/// The intervals in which the node is on the must-run list.
SlotSet must_run_slots(const LogView& view, const std::string& node, Date day);
/// Those in which any other node is listed.
SlotSet must_run_slots_of_others(const LogView& view, const std::string& node, Date day);
/// Those for which the node has a dispatch instruction.
SlotSet instructed_slots(const LogView& view, const std::string& node, Date day);

}  // namespace tuos
