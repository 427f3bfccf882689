#pragma once

#include "domain/reference.hpp"

namespace tuos {

// Why an order cannot stand beside the others and the rulebook, or nothing. The reference must hold it already.

std::string conflict_of(const RegulatorOrder& order, const Reference& reference);
std::string conflict_of(const Release& release, const Reference& reference);

}  // namespace tuos
