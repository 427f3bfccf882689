#include "billing/statements/reconciliation.hpp"

namespace tuos {

std::vector<Reconciled> RunBasis::reconcile(const Statement& statement) const {
  std::vector<Reconciled> all;
  for (const Charge charge : all_charges) {
    const LineKey key{statement.party(), charge};
    if (!exact.contains(key) && !closed.contains(key) && !billed_before.contains(key)) continue;
    const Exact sum = is_tax(key.charge) ? exactly(value_in(closed, key).amount) : value_in(exact, key).amount;
    all.push_back({.charge = key.charge,
                   .exact = in_pesos(key.charge, sum),
                   .rounded = rounded_line(key.charge, sum),
                   .closing = value_in(closed, key).amount - rounded_line(key.charge, sum),
                   .billed_before = value_in(billed_before, key).amount,
                   .line = value_in(statement.lines, key.charge)});
  }
  return all;
}

InterestWorkings RunBasis::interest_on(const Statement& statement) const {
  return {interest_base(statement, in_interest_base), value_in(interest_corrections, statement.party())};
}

}  // namespace tuos
