#include "billing/cash/ledger_formulas.hpp"

namespace tuos {

const LedgerFormulas current_ledger_formulas{.since = 3};

}  // namespace tuos
