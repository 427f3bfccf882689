#pragma once

#include "tests/histories/entry.hpp"

namespace tuos::testing {

/// Records a run with the entry's bills and due time. It stands in for a month of trading that would settle to them.
void record_run(const Session& session, const Entry& entry, Bills bills);

}  // namespace tuos::testing
