#include "billing/statements/interest.hpp"

#include "domain/apportion.hpp"

namespace tuos {

Money interest_base(const Statement& statement) {
  Money base;
  for (const auto& [charge, line] : statement.lines) {
    if (bears_interest(charge)) base += line.amount;
  }
  return base;
}

Lines interest_lines(const Lines& change, const InterestTerms& terms) {
  const ByParty<Money> interest = part_of(totals_of(change, bears_interest), Wide{terms.rate.units} * terms.days,
                                          Percent::one * 100 * terms.year_days);
  Lines lines;
  for (const auto& [party, amount] : interest) add_line(lines, {party, Charge::interest}, {{}, amount});
  return lines;
}

}  // namespace tuos
