#include "billing/statements/interest.hpp"

#include "domain/apportion.hpp"

namespace tuos {

Money interest_base(const Statement& statement, bool (*in_base)(Charge)) {
  Money base;
  for (const auto& [charge, line] : statement.lines) {
    if (in_base(charge)) base += line.amount;
  }
  return base;
}

Lines interest_lines(const Lines& change, const InterestTerms& terms, bool (*in_base)(Charge)) {
  const ByParty<Money> interest =
      part_of(totals_of(change, in_base), Wide{terms.rate.units} * terms.days, Percent::one * 100 * terms.year_days);
  Lines lines;
  for (const auto& [party, amount] : interest) add_line(lines, {party, Charge::interest}, {{}, amount});
  return lines;
}

}  // namespace tuos
