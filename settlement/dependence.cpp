#include "settlement/dependence.hpp"

#include "settlement/claim_dates.hpp"
#include "settlement/intervened.hpp"

namespace tuos {
namespace {

bool same_parameters(const Rulebook& before, const Rulebook& after, Date day) {
  for (std::size_t i = 0; i < names_of(Parameter{}).size(); ++i) {
    const auto parameter = static_cast<Parameter>(i);
    if (!affects_amounts(parameter)) continue;
    const std::string* was = before.find(parameter, day);
    const std::string* is = after.find(parameter, day);
    if (was != nullptr && is != nullptr ? *was != *is : was != is) return false;
  }
  return true;
}

bool bears_on(const OtherCharge& charge, Date day) { return charge.day == day; }
bool bears_on(const auto& order, Date day) { return order.intervals.days().contains(day); }

template <class Order>
std::vector<Order> orders_on(const ByName<Recorded<Order>>& all, Date day) {
  std::vector<Order> found;
  for (const auto& entry : all) {
    if (bears_on(entry.second.value, day)) found.push_back(entry.second.value);
  }
  return found;
}

/// All that amounts depend on in each account: its category, its member and its tax tags.
auto billing_terms(const Register& parties, Date day) {
  std::vector<std::tuple<std::string, Category, std::string, std::array<bool, 4>>> all;
  for (const Account& each : parties.accounts(day)) {
    all.emplace_back(each.id, each.category, each.member,
                     std::array{each.withholding_agent, each.tax_holiday, each.non_vatable, each.zero_rated});
  }
  return all;
}

bool same_on(const Reference& before, const Reference& after, Date day) {
  const Orders& was = before.orders;
  const Orders& is = after.orders;
  if (is.intervened_on(day) &&
      (before.parties.links != after.parties.links || before.parties.islands != after.parties.islands))
    return false;
  // A new account changes nothing by itself.
  const auto old_accounts = billing_terms(before.parties, day);
  const auto new_accounts = billing_terms(after.parties, day);
  return std::includes(new_accounts.begin(), new_accounts.end(), old_accounts.begin(), old_accounts.end()) &&
         before.parties.nodes(day) == after.parties.nodes(day) && before.parties.same_terms(after.parties, day) &&
         same_parameters(before.rules, after.rules, day) &&
         orders_on(was.interventions, day) == orders_on(is.interventions, day) &&
         orders_on(was.pricing_errors, day) == orders_on(is.pricing_errors, day) &&
         orders_on(was.other_charges, day) == orders_on(is.other_charges, day);
}

std::vector<Claim> claims_in(Period period, const Reference& reference) {
  std::vector<Claim> claims;
  for (const Claim* claim : claims_billed_in(period, reference)) claims.push_back(*claim);
  return claims;
}

}  // namespace

Dependence::Dependence(Period period, const Reference& reference) {
  const auto look_back_from = [&](Date day) {
    if (!reference.orders.intervened_on(day)) return false;
    for (const Date similar : similar_days(day, reference.rules)) consulted_days.insert(similar);
    return true;
  };
  for (const Date day : period.days()) {
    if (look_back_from(day)) dependent_days.insert(day);
  }
  for (const Claim* claim : claims_billed_in(period, reference)) {
    dependent_days.insert(period.first_day());
    const DateRange claimed = claim->terms().intervals.days();
    for (Date day = claimed.from; day <= claimed.to; ++day) {
      consulted_days.insert(day);
      look_back_from(day);
    }
  }
}

bool settles_differently(const Reference& before, const Reference& after, Period period) {
  std::set<Date> days = Dependence(period, after).consulted_days;
  if (days != Dependence(period, before).consulted_days || claims_in(period, before) != claims_in(period, after))
    return true;
  for (const Date day : period.days()) days.insert(day);
  return !std::all_of(days.begin(), days.end(), [&](Date day) { return same_on(before, after, day); });
}

}  // namespace tuos
