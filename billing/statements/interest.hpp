#pragma once

#include "domain/run.hpp"

namespace tuos {

/// An adjustment's change in the charges that bear interest.
Money interest_base(const Statement& statement, bool (*in_base)(Charge));

/// Interest on an adjustment that follows a dispute or a court order (Rules 3.14.9.1(b)). The market's total is rounded
/// once and shared by largest remainder among those who pay and among those who receive, so the two sides are equal.
Lines interest_lines(const Lines& change, const InterestTerms& terms, bool (*in_base)(Charge) = bears_interest);

}  // namespace tuos
