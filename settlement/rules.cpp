#include "settlement/rules.hpp"

#include "settlement/day_formulas.hpp"
#include "settlement/day_steps.hpp"

namespace tuos {

std::vector<PostRule> rules_of(RulebookName name) {
  if (name == RulebookName::hourly_2016) {
    return {post_administered_differential,
            post_hourly_energy,
            post_hourly_reserves,
            post_hourly_transmission_rights,
            post_compensation,
            post_other_charges,
            post_market_fee,
            post_other_fees,
            post_reserve_fee,
            post_orders,
            post_releases};
  }
  return {post_energy,
          post_contracts,
          post_line_rental_memo,
          post_administered_differential,
          post_surplus,
          post_reserves,
          post_transmission_rights,
          post_compensation,
          post_other_charges,
          post_market_fee,
          post_other_fees,
          post_reserve_deductions,
          post_reserve_fee,
          post_orders,
          post_releases};
}

const DayFormulas current_day_formulas{.paying_slots = withdrawing_slots,
                                       .rules_of = rules_of,
                                       .is_netted = is_pooled,
                                       .release = release_what_was_billed,
                                       .exempted = exemption_of};

std::vector<PostRule> rules_for(const MarketDay& market) {
  const Rulebook& rulebook = market.setup.reference.rules;
  std::vector<PostRule> rules =
      market.setup.formulas.rules_of(rulebook.choice<RulebookName>(Parameter::rulebook, market.day));
  const bool apart = rulebook.is(Parameter::reserve_billing, ReserveBilling::separate, market.day);
  std::erase_if(rules, [&](PostRule rule) {
    for (const PostRule of_both : {post_published_shares, post_orders, post_published_balances, post_releases}) {
      if (rule == of_both) return false;
    }
    const bool of_reserve = rule == post_reserves || rule == post_reserve_deductions || rule == post_hourly_reserves ||
                            rule == post_reserve_fee;
    if (rule == post_reserve_fee && !apart) return true;
    return market.setup.market != (of_reserve && apart ? Market::reserve : Market::energy);
  });
  return rules;
}

AccountIndex system_operator_of(MarketDay& market, const SlotSet& slots) {
  const std::vector<std::string>& found = *market.system_operators;
  if (found.size() == 1) return market.index_of(found.front());
  if (market.setup.own == nullptr) market.note(Missing::system_operator, "system-operator", slots);
  return market.operator_index;
}

}  // namespace tuos
