#include "billing/tax/own_tax.hpp"

#include "domain/apportion.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

Money whole_of(const Trade& trade) { return trade.vatable + trade.free_of_vat(); }

/// The sizes of one side's pairs. If they do not add up to our own sum, that is spread in the same proportions.
std::vector<Money> side_of(const std::vector<StatedPair>& pairs, Trade Trades::* side, Money ours,
                           std::vector<std::string>& findings) {
  constexpr Money within_rounding{5};
  std::vector<Money> amounts;
  Money theirs;
  for (const StatedPair& each : pairs) theirs += amounts.emplace_back(whole_of(each.trades.*side));
  if (magnitude((ours - theirs).units) <= within_rounding.units) return amounts;
  findings.push_back(fmt::format("its {} come to {}, and ours to {}", side == &Trades::sales ? "sales" : "purchases",
                                 pesos(theirs), pesos(ours)));
  for (Money& each : amounts)
    each = theirs.zero() ? each : Money{narrow(scale_half_even(each.units, ours.units, theirs.units))};
  return amounts;
}

}  // namespace

OwnTax::OwnTax(const Account& own, const OwnTrading& traded, const std::vector<StatedPair>& pairs, Period period,
               const Reference& reference) {
  const TaxRates rates(period, reference);
  const TaxedParty we = rates.taxed({own.id, own.member}, own);
  Trades stated;
  for (const StatedPair& each : pairs) stated.add(each.trades, 1);
  // Without our own sales, any difference is put on the larger side.
  const Money off = traded.total - whole_of(stated.sales) - whole_of(stated.purchases);
  const Money sales = traded.sales.value_or(whole_of(stated.sales) + (traded.total.positive() ? off : Money{}));

  for (const auto side : {&Trades::sales, &Trades::purchases}) {
    const bool sells = side == &Trades::sales;
    const std::size_t found_before = findings.size();
    const std::vector<Money> amounts = side_of(pairs, side, sells ? sales : traded.total - sales, findings);
    const bool was_spread = findings.size() > found_before;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const std::string& other = pairs[i].counterparty.account;
      const TaxedParty they = rates.taxed(pairs[i].counterparty, pairs[i].tags);
      const Trade& theirs = pairs[i].trades.*side;
      const Trade ours = other == opening_counterparty ? theirs
                         : sells                       ? rates.trade(they, we, amounts[i])
                                                       : rates.trade(we, they, amounts[i]);
      const auto checked = [&](Money Trade::* tax, const char* name) {
        if (magnitude((ours.*tax - theirs.*tax).units) <= traded.further_in_all + value_in(traded.further_pairs, other))
          return theirs.*tax;
        if (!was_spread)
          findings.push_back(fmt::format("the {} on its {} {} is {}, and we make it {}", name,
                                         sells ? "sales to" : "purchases from", printable(other), pesos(theirs.*tax),
                                         pesos(ours.*tax)));
        return ours.*tax;
      };
      vat += checked(&Trade::vat, "VAT");
      withholding_tax += checked(&Trade::withholding_tax, "withholding tax");
    }
  }
}

}  // namespace tuos
