#pragma once

#include "tools/app/audit/year_pack.hpp"

namespace tuos {

/// The tables of an auditor's year, by the names of their files. They depend only on the events that this reads, so
/// those are all that a pack needs. Throws Discrepancy if a sampled run does not come out as issued.
ByName<Table> year_tables(const LogView& view, const YearRequest& request);

}  // namespace tuos
