#pragma once

#include "billing/prudential/security_formulas.hpp"

namespace tuos {

/// Calculation 2, frozen.
extern const SecurityFormulas security_formulas_2;

}  // namespace tuos
