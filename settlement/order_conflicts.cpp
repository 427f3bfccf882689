#include "settlement/order_conflicts.hpp"

#include <fmt/format.h>

#include "domain/advice.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

using OrderList = std::vector<const RegulatorOrder*>;

std::string conflict_with_rulebook(const RegulatorOrder& order, const Rulebook& rules) {
  const auto charge = named<Charge>(order.charge);
  const bool of_reserve = order.market == Market::reserve;
  if (of_reserve &&
      (order.action != OrderAction::hold || (order.charge != order_word::all && (!charge || !is_of_reserve(*charge)))))
    return "in the reserve market, an order can only hold its own charges";
  for (Date day = order.intervals.first.day; day <= order.intervals.last.day; ++day) {
    if ((order.takes_component() || order.action == OrderAction::exempt) &&
        !rules.is(Parameter::rulebook, RulebookName::five_minute, day))
      return day.text() + " is under the hourly rulebook, which has no price components or exemptions";
    const bool apart = rules.bills_reserve_apart({day, day});
    if (of_reserve && !apart)
      return "reserve is not billed apart on " + day.text() + "; hold the charge reserve in the energy market";
    if (!of_reserve && apart && charge && is_of_reserve(*charge))
      return "reserve is billed apart on " + day.text() + "; give the market reserve";
  }
  return "";
}

/// The areas in which each place lies: the regions, and each node of an island.
std::set<std::set<std::string>> places_on(Date day, const Register& parties) {
  ByName<std::set<std::string>> areas;
  for (const IslandNode& each : parties.island_nodes.on(day)) {
    areas[each.node].insert({whole_system, each.island});
    if (const auto node = parties.node(each.node, day); node && node->region)
      areas[each.node].insert(name_of(*node->region));
  }
  std::set<std::set<std::string>> places;
  for (const auto& entry : areas) places.insert(entry.second);
  for (const std::string_view region : names_of(Region{})) places.insert({whole_system, std::string(region)});
  return places;
}

/// Of orders that cover one account in one place and interval: those that take over 100% of some term.
OrderList taking_too_much(const OrderList& orders) {
  for (const Charge charge : all_charges) {
    for (const std::string_view component : {order_word::congestion, order_word::loss}) {
      OrderList taking = orders;
      std::erase_if(taking, [&](const RegulatorOrder* each) {
        return !each->takes(charge) && (each->charge != component || !is_spot_energy(charge));
      });
      Percent total;
      for (const RegulatorOrder* each : taking) total += each->percent;
      if (total > hundred_percent) return taking;
    }
  }
  return {};
}

std::string conflict_with_others(const RegulatorOrder& order, const Reference& reference) {
  OrderList alike;
  std::set<Interval> starts;
  std::set<std::string> accounts;
  for (const auto& [id, each] : reference.orders.regulator_orders) {
    const RegulatorOrder& other = each.value;
    if (other.action != order.action || other.market != order.market || !other.intervals.overlaps(order.intervals))
      continue;
    if (!order.account.empty() && !other.account.empty() && other.account != order.account) continue;
    alike.push_back(&other);
    starts.insert(std::max(other.intervals.first, order.intervals.first));
    accounts.insert(order.account.empty() ? other.account : order.account);
  }
  for (const Interval start : starts) {
    for (const std::set<std::string>& areas : places_on(start.day, reference.parties)) {
      for (const std::string& account : areas.contains(order.area) ? accounts : std::set<std::string>()) {
        OrderList covering = alike;
        std::erase_if(covering, [&](const RegulatorOrder* each) {
          return start < each->intervals.first || each->intervals.last < start || !areas.contains(each->area) ||
                 (!each->account.empty() && each->account != account);
        });
        std::vector<std::string> names;
        for (const RegulatorOrder* each : taking_too_much(covering)) names.push_back(each->id);
        if (names.empty()) continue;
        return fmt::format("the orders {} {} in the interval ending {}", joined(names, " and "),
                           order.action == OrderAction::hold ? "would hold more than 100% of the same amounts"
                                                             : "both exempt " + account,
                           start.text());
      }
    }
  }
  return "";
}

}  // namespace

Message conflict_of(const RegulatorOrder& order, const Reference& reference) {
  Message conflict = conflict_with_rulebook(order, reference.rules);
  if (conflict.empty() && order.action != OrderAction::void_prices) conflict = conflict_with_others(order, reference);
  for (const auto& [id, release] : reference.orders.releases) {
    if (conflict.empty() && release.value.order == order.id) conflict = conflict_of(release.value, reference);
  }
  return conflict;
}

Message conflict_of(const Release& release, const Reference& reference) {
  const Recorded<RegulatorOrder>* order = find_in(reference.orders.regulator_orders, release.order);
  if (order == nullptr)
    return compose("there is no order {}; {} lists them", printable(release.order), advice(Op::orders));
  if (order->value.action != OrderAction::hold)
    return fmt::format("{} holds nothing for {} to {}", release.order, release.id, name_of(release.action));
  if (const Period last = Period::containing(order->value.intervals.last.day); release.period <= last)
    return fmt::format("{} must come after {}, the last period that {} holds; to hold less, import the order again",
                       release.id, last.text(), release.order);
  Percent total;
  for (const auto& [id, each] : reference.orders.releases)
    total += each.value.order == release.order ? each.value.percent : Percent{};
  if (total > hundred_percent)
    return fmt::format("{}% of {} would be released or cancelled, which is more than it holds", total.text(),
                       release.order);
  return "";
}

Message conflict_of(const Substitution& substitution, const Reference& reference) {
  for (const auto& [id, other] : reference.orders.substitutions) {
    if (id != substitution.id && other.value.intervals.overlaps(substitution.intervals))
      return fmt::format("'{}' already covers some of those intervals", printable(id));
  }
  return "";
}

bool names_no_account(std::string_view word) {
  return word.empty() || word == operator_account || word == order_word::surplus || word == order_word::sellers ||
         word == order_word::customers;
}

}  // namespace tuos
