#pragma once

#include "billing/cash/ledger.hpp"

namespace tuos {

/// Books with the ledger that was last drawn up from them, so that a rule can be asked about many members at the cost
/// of one. The books must outlive it. It is for one thread.
class Ledgers {
 public:
  Ledgers(const Books& given) : books(given) {}

  /// Each is valid until another time is asked for.
  const Ledger& until(Moment horizon) const {
    if (!last_ || last_->horizon() != horizon) last_.emplace(books, Horizon{horizon});
    return *last_;
  }
  const Ledger& as_known(Moment at) const { return until(books.known_until(at)); }

  const Books& books;

 private:
  mutable std::optional<Ledger> last_;
};

}  // namespace tuos
