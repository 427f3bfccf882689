#pragma once

#include "tools/app/gate/unit_of_work.hpp"
#include "tools/dispatch/cleared.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Appends intervals of one day that were solved on `writing.before`, with the end of any pricing error notice that
/// they answer, and commits. A result that is already in force is not recorded again. Says what it did in the report.
void record_clearing(UnitOfWork& work, const std::vector<Cleared>& intervals, Report& report);

}  // namespace tuos
