#include "settlement/dependence.hpp"

#include "settlement/claim_dates.hpp"
#include "settlement/day_steps.hpp"
#include "settlement/intervened.hpp"
#include "settlement/releases.hpp"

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

std::vector<OtherCharge> orders_on(const OtherCharges& all, Date day) {
  std::vector<OtherCharge> found;
  for (const auto* each : all.on({day, day})) found.push_back(each->value);
  return found;
}

template <class Order>
std::vector<Order> orders_on(const ByName<Recorded<Order>>& all, Date day) {
  std::vector<Order> found;
  for (const auto& entry : all) {
    if (entry.second.value.intervals.days().contains(day)) found.push_back(entry.second.value);
  }
  return found;
}

/// All that amounts depend on in an account: its category, its member and its tax tags.
auto billing_terms(const Account& account) {
  return std::tie(account.category, account.member, account.withholding_agent, account.tax_holiday, account.non_vatable,
                  account.zero_rated);
}

/// Without what only the dispatch, the checks and the readers of files use.
std::optional<Node> as_settled(std::optional<Node> node) {
  if (!node) return node;
  node->bus.clear();
  node->price_taker.reset();
  node->capacity.reset();
  node->meter_reversed = false;
  return node;
}

/// The accounts and nodes whose entries are not the same in two registers. No other can differ on any day.
class RosterChanges {
 public:
  RosterChanges(const Register& before, const Register& after) : before_(before), after_(after) {
    const Roster& was = before.roster();
    const Roster& is = after.roster();
    add_differing(was.accounts, is.accounts, accounts_);
    add_differing(was.listed_accounts, is.listed_accounts, accounts_);
    add_differing(was.nodes, is.nodes, nodes_);
    if (was.whole_lists == is.whole_lists) return;
    for (const auto& [id, history] : was.nodes) {
      if (!history.capacities.empty()) nodes_.insert(id);
    }
  }

  /// A new account changes nothing by itself.
  bool are_idle_on(Date day) const {
    const auto same_account = [&](std::string_view id) {
      const std::optional<Account> was = before_.account(id, day);
      const std::optional<Account> is = after_.account(id, day);
      return !was || (is && billing_terms(*was) == billing_terms(*is));
    };
    const auto same_node = [&](std::string_view id) {
      return as_settled(before_.node(id, day)) == as_settled(after_.node(id, day));
    };
    return std::ranges::all_of(accounts_, same_account) && std::ranges::all_of(nodes_, same_node);
  }

 private:
  template <class Entries>
  static void add_differing(const ByName<Entries>& was, const ByName<Entries>& is, std::set<std::string_view>& ids) {
    auto other = is.begin();
    for (const auto& [id, entries] : was) {
      for (; other != is.end() && other->first < id; ++other) ids.insert(other->first);
      const bool is_in_both = other != is.end() && other->first == id;
      if (!is_in_both || other->second != entries) ids.insert(id);
      if (is_in_both) ++other;
    }
    for (; other != is.end(); ++other) ids.insert(other->first);
  }

  const Register& before_;
  const Register& after_;
  std::set<std::string_view> accounts_;
  std::set<std::string_view> nodes_;
};

std::vector<WithholdingRates> rates_on(const Register& parties, Date day) {
  std::vector<WithholdingRates> all;
  for (const auto& entry : parties.withholding) {
    if (const WithholdingRates* rates = in_force_on(entry.second, day)) all.push_back(*rates);
  }
  return all;
}

/// Those that are billed by the end of a period, if any is billed in it.
std::vector<Release> releases_up_to(Period period, const Orders& orders) {
  std::vector<Release> all;
  for (const auto& entry : orders.releases) {
    if (entry.second.value.period <= period) all.push_back(entry.second.value);
  }
  if (std::ranges::none_of(all, [&](const Release& each) { return each.falls_in(period); })) all.clear();
  return all;
}

bool same_on(const Reference& before, const Reference& after, Date day) {
  const Orders& was = before.orders;
  const Orders& is = after.orders;
  if ((is.intervened_on(day) || cap_look_back_days(after.rules, day) > 0) &&
      before.parties.links.on(day) != after.parties.links.on(day))
    return false;
  const bool uses_islands = is.intervened_on(day) || !orders_on(is.regulator_orders, day).empty();
  if (uses_islands && before.parties.islands(day) != after.parties.islands(day)) return false;
  if (before.parties.providers.on(day) != after.parties.providers.on(day) ||
      rates_on(before.parties, day) != rates_on(after.parties, day) ||
      orders_on(was.regulator_orders, day) != orders_on(is.regulator_orders, day) ||
      orders_on(was.substitutions, day) != orders_on(is.substitutions, day))
    return false;
  return before.parties.same_terms(after.parties, day) && same_parameters(before.rules, after.rules, day) &&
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
    const int days_back = cap_look_back_days(reference.rules, day);
    for (int back = 1; back <= days_back; ++back) consulted_days.insert(day - back);
    if (!reference.orders.intervened_on(day)) return days_back > 0;
    for (const Date similar : similar_days(day, reference.rules)) consulted_days.insert(similar);
    return true;
  };
  for (const Date day : period.days()) {
    if (look_back_from(day)) dependent_days.insert(day);
  }
  const auto bill_from = [&](DateRange earlier) {
    dependent_days.insert(period.first_day());
    for (Date day = earlier.from; day <= earlier.to; ++day) {
      consulted_days.insert(day);
      look_back_from(day);
    }
  };
  for (const Claim* claim : claims_billed_in(period, reference)) bill_from(claim->terms().intervals.days());
  for (const Market market : both_markets) {
    for (const ReleaseFrom& due : releases_due({period, market}, reference.orders)) {
      bill_from(due.order->value.intervals.days());
      for (const Date day : due.held.days()) taxed_days.insert(day);
    }
  }
}

bool settles_alike(const Roster& before, const Roster& after) {
  std::set<Date> days;
  for (const auto& [id, entries] : after.accounts) {
    for (const auto& entry : entries) days.insert(entry.first);
  }
  for (const auto& [id, history] : after.nodes) {
    for (const NodeEntry& entry : history.entries) days.insert({entry.days.from, entry.days.to + 1});
  }
  const Register was(Lazy<Roster>::of(before));
  const Register is(Lazy<Roster>::of(after));
  // Each way, since an account that begins earlier than it did can close a gap.
  const RosterChanges forth(was, is);
  const RosterChanges back(is, was);
  return std::ranges::all_of(days, [&](Date day) { return forth.are_idle_on(day) && back.are_idle_on(day); });
}

bool settles_differently(const Reference& before, const Reference& after, Period period) {
  Dependence dependence(period, after);
  std::set<Date>& days = dependence.consulted_days;
  if (days != Dependence(period, before).consulted_days || claims_in(period, before) != claims_in(period, after) ||
      releases_up_to(period, before.orders) != releases_up_to(period, after.orders))
    return true;
  days.merge(dependence.taxed_days);
  for (const Date day : period.days()) days.insert(day);
  const RosterChanges roster(before.parties, after.parties);
  return !std::ranges::all_of(days, [&](Date day) { return roster.are_idle_on(day) && same_on(before, after, day); });
}

}  // namespace tuos
