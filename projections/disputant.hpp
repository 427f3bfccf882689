#pragma once

#include "projections/log_view.hpp"

// A dispute belongs to the member of the statement that it is about. These give that member, or nothing if the log
// does not tell.

namespace tuos {

/// A notice of version 1 names no member. It is then that of the statement from which its id was made, which covers
/// every notice that was filed on the site; or else that of the run's only statement for the account.
std::string disputant_of(const LogView& now, const DisputeStep& notice);

/// For any step of a dispute, in force or voided.
std::string disputant_of(const LogView& now, const Event& step);

}  // namespace tuos
