#pragma once

#include <vector>

#include "billing/statements/interest.hpp"

namespace tuos {

/// How a statement line follows from its terms:
/// amount = exact, rounded half-even to the centavo, + closing - billed_before.
struct Reconciled {
  Charge charge = Charge::energy;
  Exact exact;  ///< The sum of its terms. Those of a tax are already rounded.
  Money rounded;
  Money closing;  ///< Added when the period was closed: a share of the rounding remainder, or the operator's fees.
  Money billed_before;
  Line line;

  Money now() const { return rounded + closing; }
};

/// What lies behind the statements of one run.
struct RunBasis {
  Amounts exact;
  Lines closed;
  Lines billed_before;  ///< Empty but for an adjustment.
  InterestCorrections interest_corrections;
  bool (*in_interest_base)(Charge) = bears_interest;

  /// Every charge that the account has now or was billed before. Interest has no terms and is left out.
  std::vector<Reconciled> reconcile(const Statement& statement) const;
  InterestWorkings interest_on(const Statement& statement) const;
};

}  // namespace tuos
