#pragma once

#include "billing/cash/ledger_formulas.hpp"

namespace tuos {

/// A write-off ended a debt, money stayed with the first debt that it met, and every suspension called the debts.
inline constexpr LedgerFormulas ledger_formulas_2{
    .since = 2, .calls_debts = [](const Books&, const Ledger&, const Timed<Notice>&) { return true; }};

}  // namespace tuos
