#include "settlement/releases.hpp"

#include "domain/apportion.hpp"
#include "settlement/day_formulas.hpp"
#include "settlement/rules.hpp"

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

std::vector<ReleaseFrom> releases_of(Market market, const Orders& orders) {
  std::vector<ReleaseFrom> all;
  for (const auto& [id, release] : orders.releases) {
    const Recorded<RegulatorOrder>* order = find_in(orders.regulator_orders, release.value.order);
    if (order == nullptr || order->value.market != market) continue;
    const DateRange days = order->value.intervals.days();
    for (Period held = Period::containing(days.from); held.first_day() <= days.to; held = held.plus(1))
      all.push_back({&release, order, held});
  }
  return all;
}

/// The running total of what has left a hold, once a release has had its instalments up to a period.
ByParty<OnHold> gone_by(Period period, const Release& release, const ByParty<OnHold>& whole, const Orders& orders) {
  const int count = std::clamp(period.number() - release.period.number() + 1, 0, release.instalments);
  const Wide part =
      Wide{gone_before(release, orders).units} * release.instalments + Wide{release.percent.units} * count;
  const Wide all = Wide{hundred_percent.units} * release.instalments;
  const ByParty<Money> amounts = part_of(amounts_held(whole), part, all);
  ByParty<OnHold> gone;
  for (const auto& [party, held] : whole) {
    const Money amount = value_in(amounts, party);
    // A side that is all of the amount takes its rounding too.
    const auto part_of_side = [&, total = held.amount](Money side) {
      return side == total ? amount : Money{narrow(scale_half_even(side.units, part, all))};
    };
    OnHold& own = gone[party] = {.amount = amount, .sales = part_of_side(held.sales)};
    for (const auto& [payer, charged] : held.charged) own.charged[payer] = part_of_side(charged);
  }
  return gone;
}

HeldByOrder unbilled_after(Cycle cycle, const HeldPeriod& whole, const Orders& orders) {
  HeldByOrder left = whole.holds;
  for (const ReleaseFrom& each : releases_of(cycle.market, orders)) {
    const Release& release = each.release->value;
    if (each.held != whole.period || release.action != ReleaseAction::release) continue;
    const ByParty<OnHold>& held = value_in(whole.holds, release.order);
    add_holds(left, {{release.order, gone_by(cycle.period, release, held, orders)}}, -1);
    add_holds(left, {{release.order, gone_by(release.period.plus(-1), release, held, orders)}});
  }
  return left;
}

ReleasedPart part_released_in(Cycle cycle, HeldPeriod whole, const Orders& orders) {
  HeldByOrder after = unbilled_after(cycle, whole, orders);
  whole.holds = unbilled_after({cycle.period.plus(-1), cycle.market}, whole, orders);
  return {std::move(whole), std::move(after)};
}

void post_instalment(const ReleaseFrom& due, const ByParty<OnHold>& whole, MarketDay& market, DayBook& book) {
  const Release& release = due.release->value;
  const Orders& orders = market.setup.reference.orders;
  const Period period = Period::containing(market.day);
  const ByParty<OnHold> before = gone_by(period.plus(-1), release, whole, orders);
  const std::string instalment = fmt::format("{} of {} from {}", period.number() - release.period.number() + 1,
                                             release.instalments, due.held.text());
  for (const auto& [party, gone] : gone_by(period, release, whole, orders)) {
    const Money was = -before.at(party).amount;
    const Money is = -gone.amount;
    if (is == was) continue;
    book.post_once(rule_of(release.action), market.index_of_party(party), is - was,
                   {{release.id, release.order, instalment, (-whole.at(party).amount).text(), was.text(), is.text()},
                    {due.release->event, due.order->event}});
  }
}

}  // namespace

const Rule& rule_of(ReleaseAction action) { return action == ReleaseAction::release ? released_rule : cancelled_rule; }

Percent gone_before(const Release& release, const Orders& orders) {
  Percent gone;
  for (const auto& [id, each] : orders.releases) {
    const Release& other = each.value;
    if (other.order == release.order && std::tie(other.period, other.id) < std::tie(release.period, release.id))
      gone += other.percent;
  }
  return gone;
}

std::vector<ReleaseFrom> releases_due(Cycle cycle, const Orders& orders) {
  std::vector<ReleaseFrom> due = releases_of(cycle.market, orders);
  std::erase_if(due, [&](const ReleaseFrom& each) { return !each.release->value.falls_in(cycle.period); });
  return due;
}

std::set<Period> periods_released_in(Cycle cycle, const Orders& orders) {
  std::set<Period> periods;
  for (const ReleaseFrom& each : releases_due(cycle, orders)) periods.insert(each.held);
  return periods;
}

std::vector<ReleasedPart> parts_released_in(Cycle cycle, const Orders& orders, const HeldIn& held_in) {
  std::vector<ReleasedPart> parts;
  for (const Period held : periods_released_in(cycle, orders))
    parts.push_back(part_released_in(cycle, held_in({held, cycle.market}), orders));
  return parts;
}

void release_what_was_billed(MarketDay& market, DayBook& book) {
  const Cycle cycle{Period::containing(market.day), market.setup.market};
  const Orders& orders = market.setup.reference.orders;
  for (const Period held : periods_released_in(cycle, orders)) {
    const HeldPeriod whole = market.setup.held_in({held, cycle.market});
    for (const ReleaseFrom& due : releases_due(cycle, orders)) {
      if (due.held != held) continue;
      const Release& release = due.release->value;
      if (const ByParty<OnHold>* holds = find_in(whole.holds, release.order)) {
        post_instalment(due, *holds, market, book);
      } else {
        book.empty_releases.push_back(fmt::format("{} finds nothing to {} from {}, where no statement holds any of {}",
                                                  release.id, name_of(release.action), held.text(), release.order));
      }
    }
    book.released.push_back(part_released_in(cycle, whole, orders));
  }
}

void post_releases(MarketDay& market, DayBook& book) {
  if (market.setup.releases && market.knows_whole_market() && market.day == Period::containing(market.day).first_day())
    market.setup.formulas.release(market, book);
}

}  // namespace tuos
