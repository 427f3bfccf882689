#pragma once

namespace tuos {

/// The rules of the ledger that differ between calculation versions.
struct LedgerFormulas {
  /// The first calculation that has them. A ledger never begins from a checkpoint that was made under others.
  int since = 0;
};

extern const LedgerFormulas current_ledger_formulas;

}  // namespace tuos
