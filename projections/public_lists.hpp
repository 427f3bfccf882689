#pragma once

#include "domain/public_lists.hpp"
#include "projections/snapshot.hpp"

namespace tuos {

PublicLists public_lists_on(const Snapshot& snapshot, Date day);

}  // namespace tuos
