#include "billing/interest.hpp"

#include <numeric>

#include "domain/apportion.hpp"

namespace tuos {

Money interest_base(const Statement& statement) {
  Money base;
  for (const auto& [charge, line] : statement.lines) {
    if (is_trading(charge)) base += line.amount;
  }
  return base;
}

Lines interest_lines(const Lines& change, const InterestTerms& terms) {
  ByName<Money> bases;
  for (const auto& [key, line] : change) {
    if (is_trading(key.charge)) bases[key.account] += line.amount;
  }
  Lines lines;
  for (const int side : {1, -1}) {
    std::vector<Wide> principals;
    for (const auto& [account, base] : bases) principals.push_back(std::max<Wide>(Wide{side} * base.units, 0));
    const Wide principal = std::accumulate(principals.begin(), principals.end(), Wide{0});
    if (principal == 0) continue;
    const Wide total =
        scale_half_even(principal, Wide{terms.rate.units} * terms.days, Percent::one * 100 * terms.year_days);
    const std::vector<Wide> shares = apportion(side * total, principals);
    auto share = shares.begin();
    for (const auto& [account, base] : bases) add_line(lines, {account, Charge::interest}, {{}, {narrow(*share++)}});
  }
  return lines;
}

}  // namespace tuos
