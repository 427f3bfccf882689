#pragma once

#include "billing/cash/ledger_formulas.hpp"

namespace tuos {

/// Calculation 2, frozen.
extern const LedgerFormulas ledger_formulas_2;

}  // namespace tuos
