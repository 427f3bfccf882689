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
  const ByParty<Money> bases = totals_of(change, bears_interest);
  Lines lines;
  for (const int side : {1, -1}) {
    ByParty<Money> principals;
    for (const auto& [party, base] : bases) principals[party] = std::max(side > 0 ? base : -base, Money{});
    const Wide total = scale_half_even(total_of(principals).units, Wide{terms.rate.units} * terms.days,
                                       Percent::one * 100 * terms.year_days);
    for (const auto& [party, share] : share_out(Money{narrow(side * total)}, principals))
      add_line(lines, {party, Charge::interest}, {{}, share});
  }
  return lines;
}

}  // namespace tuos
