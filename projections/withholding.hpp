#pragma once

#include "projections/log_view.hpp"

namespace tuos {

using BuyerAndSeller = std::pair<std::string, std::string>;

/// By members, on a period's final and adjustments. Nothing, if Tuos has computed neither.
std::map<BuyerAndSeller, Money> withheld_in(const LogView& view, Cycle cycle);

std::map<BuyerAndSeller, Money> certified_in(const TaxRecords& recorded, Cycle cycle);

}  // namespace tuos
