#pragma once

#include "domain/run.hpp"

namespace tuos {

/// An adjustment's change in the charges that bear interest.
Money interest_base(const Statement& statement, bool (*in_base)(Charge));

/// Interest on an adjustment that follows a dispute or a court order (Rules 3.14.9.1(b)). The market's total is rounded
/// once and shared by largest remainder among those who pay and among those who receive, so the two sides are equal.
Lines interest_lines(const Lines& change, const InterestTerms& terms, bool (*in_base)(Charge) = bears_interest);

/// Interest that an earlier adjustment charged on amounts that bear none, with the sign that takes it back.
struct InterestCorrection {
  RunId run;
  Money base;
  InterestTerms terms;
  Money amount;
};
using InterestCorrections = ByParty<std::vector<InterestCorrection>>;

/// Those that a period's runs still lack.
InterestCorrections interest_corrections(const std::vector<Run>& runs, bool (*in_base)(Charge));
Lines correction_lines(const InterestCorrections& corrections);

/// What lies behind one statement's interest.
struct InterestWorkings {
  Money base;
  std::vector<InterestCorrection> corrections;

  Money corrected() const;
};

}  // namespace tuos
