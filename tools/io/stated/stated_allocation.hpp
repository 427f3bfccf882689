#pragma once

#include <string>
#include <vector>

#include "billing/tax/own_tax.hpp"

namespace tuos {

/// Adds the rows of an allocation, as `statement export` or `statement allocation` writes it. One with a counterparty
/// that is already there is added to that, as an adjustment's is to the final's. Refuses a file that cannot be read.
void add_stated_pairs(const std::string& path, std::vector<StatedPair>& pairs);

}  // namespace tuos
