#include "billing/cash/superseded/ledger_formulas_2.hpp"

namespace tuos {

const LedgerFormulas ledger_formulas_2{.since = 2};

}  // namespace tuos
