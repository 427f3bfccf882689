#pragma once

#include "domain/public_lists.hpp"
#include "projections/log_view.hpp"

namespace tuos {

PublicLists public_lists_on(const LogView& view, Date day);

}  // namespace tuos
