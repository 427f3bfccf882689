#pragma once

#include "billing/tax/certificates.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// By members, on a period's final and adjustments. Nothing, if it has no final.
Withheld withheld_in(const LogView& view, Cycle cycle);

}  // namespace tuos
