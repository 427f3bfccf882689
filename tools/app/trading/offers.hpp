#pragma once

#include "projections/log_view.hpp"
#include "tools/app/access/viewer.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The blocks of the offers and bids in force in an interval, for one node or all.
Report offers_in_force(const LogView& view, Interval interval, const std::string& node);

/// The blocks of one product in the order in which they would be taken: offers cheapest first, bids dearest first,
/// ties by node. A member that is suspended at the time is left out.
Report merit_order(const LogView& view, Interval interval, Product product);

/// The offers of a day that a viewer may see, with a row for each block and each stretch of intervals in which it
/// holds.
Report offers_of_day(const LogView& view, const Viewer& viewer, Date day, const std::string& node);

}  // namespace tuos
