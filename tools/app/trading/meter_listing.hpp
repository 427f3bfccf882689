#pragma once

#include "tools/app/access/viewer.hpp"
#include "tools/io/documents/report.hpp"

// The metering register (Rules 4.8.2.1), as far as a viewer may see it.

namespace tuos {

/// The entries in force on a day, and the meters that have none.
Report list_meters(const Register& parties, const Viewer& viewer, Date day);
/// Every entry, with the days on which it is in force.
Report list_meter_history(const Register& parties, const Viewer& viewer);

}  // namespace tuos
