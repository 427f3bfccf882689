#pragma once

#include <map>
#include <string>

#include "domain/tax_records.hpp"

namespace tuos {

using BuyerAndSeller = std::pair<std::string, std::string>;

std::map<BuyerAndSeller, Money> certified_in(const TaxRecords& recorded, Cycle cycle);

/// A buyer cannot certify more than it withheld from a seller. Why this certificate does, or nothing. It must be among
/// those recorded, and `withheld` is that of its cycle.
std::string fault_in_certificate(const Certificate& certificate, const TaxRecords& recorded,
                                 const std::map<BuyerAndSeller, Money>& withheld);

}  // namespace tuos
