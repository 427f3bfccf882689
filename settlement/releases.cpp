// What becomes of amounts that were held.

#include "domain/apportion.hpp"
#include "settlement/rules.hpp"
#include "settlement/settled_day.hpp"

namespace tuos {
namespace {

const Rule& released_rule = declare_rule({.charge = Charge::released,
                                          .name = "released",
                                          .clause = "An order of the regulator's, by largest remainder",
                                          .formula = "{gone_after} - {gone_before}",
                                          .labels = {"release", "order", "instalment"},
                                          .figures = {"on_hold", "gone_before", "gone_after"},
                                          .timeless = true});

const Rule& cancelled_rule = declare_rule({.charge = Charge::cancelled,
                                           .name = "cancelled",
                                           .clause = released_rule.clause,
                                           .formula = released_rule.formula,
                                           .labels = released_rule.labels,
                                           .figures = released_rule.figures,
                                           .timeless = true});

/// Settles each earlier day once, however many orders held part of it.
class HeldAmounts {
 public:
  explicit HeldAmounts(MarketDay& market) : market_(market), setup_(market.setup) { setup_.releases = false; }

  /// By account, with the sign that they will be billed with.
  ByName<Money> under(const RegulatorOrder& order) {
    ByName<Money> amounts;
    for (Date day = order.intervals.first.day; day <= order.intervals.last.day; ++day) {
      const auto [held, first] = days_.try_emplace(day);
      if (first) {
        DayResult result = SettledDay(day, setup_).result();
        market_.gaps.add(result.gaps);
        held->second = std::move(result.held);
      }
      for (const auto& [account, amount] : value_in(held->second, order.id)) amounts[account] -= amount;
    }
    return amounts;
  }

 private:
  MarketDay& market_;
  Setup setup_;
  std::map<Date, ByName<ByName<Money>>> days_;
};

Percent gone_before(const Release& release, const Orders& orders) {
  Percent gone;
  for (const auto& [id, each] : orders.releases) {
    const Release& other = each.value;
    if (other.order == release.order && std::tie(other.period, other.id) < std::tie(release.period, release.id))
      gone += other.percent;
  }
  return gone;
}

}  // namespace

void post_releases(MarketDay& market, DayBook& book) {
  const Period period = Period::containing(market.day);
  if (market.day != period.first_day() || !market.setup.releases) return;
  const Orders& orders = market.setup.reference.orders;
  HeldAmounts held(market);
  for (const auto& [id, recorded] : orders.releases) {
    const Release& release = recorded.value;
    const Recorded<RegulatorOrder>* order = find_in(orders.regulator_orders, release.order);
    if (order == nullptr || order->value.market != market.setup.market || !release.falls_in(period)) continue;
    const ByName<Money> amounts = held.under(order->value);
    const int instalment = period.number() - release.period.number() + 1;
    const auto gone_after = [&](int count) {
      return part_of(
          amounts, Wide{gone_before(release, orders).units} * release.instalments + Wide{release.percent.units} * count,
          Wide{hundred_percent.units} * release.instalments);
    };
    ByName<Money> before = gone_after(instalment - 1);
    ByName<Money> after = gone_after(instalment);
    for (const auto& [account, amount] : amounts) {
      if (after[account] == before[account]) continue;
      book.post_once(release.action == ReleaseAction::release ? released_rule : cancelled_rule,
                     market.index_of(account), after[account] - before[account],
                     {{id, release.order, fmt::format("{} of {}", instalment, release.instalments), amount.text(),
                       before[account].text(), after[account].text()},
                      {recorded.event, order->event}});
    }
  }
}

}  // namespace tuos
