#pragma once

#include "projections/log_view.hpp"
#include "tools/app/publishing/public_file.hpp"

namespace tuos {

// The public files that belong to no one day.

/// The current, suspended and former members, as they stand at a time (Rules 2.6.3, 5.2.3).
void add_member_list(const LogView& now, Moment at, PublicFiles& files);

/// What settlement rests on beside a day's data: parameters, holidays, interventions, and the regulator's holds.
void add_rule_files(const Reference& reference, PublicFiles& files);

}  // namespace tuos
