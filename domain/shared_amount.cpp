#include "domain/shared_amount.hpp"

#include <algorithm>
#include <numeric>

#include "domain/apportion.hpp"

namespace tuos {

Exact SharedAmount::part_for(Exact own) const {
  const Exact part{amount && total && !total->zero() ? scale_half_even(amount->units, own.units, total->units)
                                                     : scale_half_even(rate.units, own.units, Exact::one)};
  if (!rounds_up_from) return part;
  constexpr Wide centavo = Exact::one / Money::one;
  const Wide lifted = magnitude(part.units) + centavo - rounds_up_from->units * (centavo / Fraction::one);
  return {lifted / centavo * (part.negative() ? -centavo : centavo)};
}

void SharedAmount::share(Exact whole, Exact all) {
  amount = whole;
  total = all;
  rate = {all.zero() ? 0 : scale_half_even(whole.units, Exact::one, all.units)};
}

void SharedAmount::share_out(Money whole, const std::vector<Exact>& bases) {
  share(exactly(whole), std::accumulate(bases.begin(), bases.end(), Exact{}));
  std::vector<Wide> weights;
  for (const Exact each : bases) weights.push_back(each.units);
  const std::vector<Wide> shares = apportion(whole.units, weights);
  // Half way between the largest fraction that is dropped and the smallest that is made up.
  Wide dropped = 0;
  Wide made_up = Fraction::one;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Quotient exact = multiply_divide(magnitude(whole.units), weights[i], total->units);
    const Wide fraction = multiply_divide(exact.remainder, Fraction::one, total->units).whole;
    if (magnitude(shares[i]) > exact.whole) {
      made_up = std::min(made_up, fraction);
    } else {
      dropped = std::max(dropped, fraction);
    }
  }
  rounds_up_from = Fraction{narrow((dropped + made_up + 1) / 2)};
}

bool is_shared(Charge charge) {
  return needs_whole_market(charge) && is_trading(charge) && charge != Charge::compensation;
}

}  // namespace tuos
