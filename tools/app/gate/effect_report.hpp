#pragma once

#include "tools/app/gate/reply.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {

// A step's effect, as a dry run and a proposal show it.

/// A row for each change, for scripts.
Table change_table(const std::vector<Change>& changes);

/// The amounts by member with their totals, and then the other changes. Past `most` members, those with the smallest
/// changes are added up in one row.
void show_changes(const std::vector<Change>& changes, Report& report, std::size_t most = SIZE_MAX);

Report dry_run_report(DryRun ended);

/// The same for a person who is to confirm the step.
Reply review_of(DryRun ended);

}  // namespace tuos
