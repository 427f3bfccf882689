#pragma once

#include "domain/cash_records.hpp"

namespace tuos {

struct Books;
class Ledger;

/// The rules of the ledger that differ between calculation versions.
struct LedgerFormulas {
  /// The first calculation that has them. A ledger never begins from a checkpoint that was made under others.
  int since = 0;
  /// Whether a debt that is written off lies dormant, and can be recovered.
  bool keeps_written_off = false;
  /// Whether money is bound to a debt only once that is due. Until then an earlier debt can take a payment over, and a
  /// needless drawdown pays nothing.
  bool binds_when_due = false;
  /// Whether a suspension makes the member's debts due at once. The ledger stands at the time of the notice.
  bool (*calls_debts)(const Books& books, const Ledger& ledger, const Timed<Notice>& suspension) = nullptr;
};

}  // namespace tuos
