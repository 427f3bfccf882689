#include "settlement/superseded/day_formulas_2.hpp"

#include "domain/apportion.hpp"
#include "settlement/day_steps.hpp"
#include "settlement/releases.hpp"
#include "settlement/rules.hpp"
#include "settlement/settled_day.hpp"

namespace tuos {
namespace {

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
      for (const auto& [party, terms] : value_in(held->second, order.id)) amounts[party.account] -= terms.amount;
    }
    return amounts;
  }

 private:
  MarketDay& market_;
  Setup setup_;
  std::map<Date, ByName<ByParty<HeldTerms>>> days_;
};

}  // namespace

void post_releases_2(MarketDay& market, DayBook& book) {
  const Period period = Period::containing(market.day);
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
      book.post_once(rule_of(release.action), market.index_of(account), after[account] - before[account],
                     {{id, release.order, fmt::format("{} of {}", instalment, release.instalments), amount.text(),
                       before[account].text(), after[account].text()},
                      {recorded.event, order->event}});
    }
  }
}

bool is_netted_2(Charge charge) { return is_pooled(charge) || charge == Charge::held || charge == Charge::released; }

Exact no_exemption_2(const MarketDay& /*market*/, const NodeDay& /*at*/, const SlotSet& /*slots*/, Gaps& /*gaps*/) {
  return {};
}

const DayFormulas day_formulas_2{.paying_slots = withdrawing_slots,
                                 .rules_of = rules_of,
                                 .is_netted = is_netted_2,
                                 .release = post_releases_2,
                                 .exempted = no_exemption_2};

}  // namespace tuos
