#pragma once

#include "billing/tax/certificates.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// By members, on a period's final and adjustments. Nothing, if Tuos has computed neither.
std::map<BuyerAndSeller, Money> withheld_in(const LogView& view, Cycle cycle);

}  // namespace tuos
