// Checks of the market as a whole, and of its accounts.

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "billing/review/reviewer.hpp"

namespace tuos {
namespace {

void check_losses(Reviewer& reviewer, const DayReview& day) {
  Energy injected;
  Energy withdrawn;
  for (const DayReview::Meter& each : day.meters) {
    injected += each.injected;
    withdrawn += each.withdrawn;
  }
  const Energy lost = injected - withdrawn;
  if (!reviewer.passes(lost, injected, Parameter::review_loss_percent) &&
      !reviewer.passes(-lost, injected, Parameter::review_gain_percent))
    return;
  reviewer.add({"balance", day.day.text(), worth_on(day, lost),
                fmt::format("{} was injected and {} withdrawn, so losses are {}", megawatt_hours(injected),
                            megawatt_hours(withdrawn), percent_text(lost.units, injected.units)),
                meters_off_schedule(day)});
}

/// A region's own balance includes what its links carry, which its schedules already allow for.
void check_region(Reviewer& reviewer, const DayReview& day, Region region) {
  Energy metered;
  Energy scheduled;
  Energy size;
  for (const DayReview::Meter& each : day.meters) {
    if (each.region != region) continue;
    metered += each.metered;
    scheduled += each.scheduled;
    size += each.schedule_size;
  }
  if (size.zero() || !reviewer.passes(unsigned_size(metered - scheduled), size, Parameter::review_region_percent))
    return;
  reviewer.add({"region-balance", name_of(region) + " " + day.day.text(), worth_on(day, metered - scheduled),
                fmt::format("its losses and net export are {} as metered, and {} as scheduled", megawatt_hours(metered),
                            megawatt_hours(scheduled)),
                meters_off_schedule(day, region)});
}

/// The days and meters or contracts that make up most of an account's line.
class LineCulprits {
 public:
  explicit LineCulprits(const Reviewer& reviewer) : reviewer_(reviewer) {}

  std::vector<Culprit> behind(const LineKey& key) const {
    const Holdings& own = value_in(*by_account_, key.account);
    std::vector<Culprit> culprits;
    if (key.charge == Charge::contracts) {
      for (const auto& [day, each] : own.contracts)
        culprits.push_back({fmt::format("{} to {} on {}: {}", each->parties.seller, each->parties.buyer,
                                        day->day.text(), megawatt_hours(each->mwh)),
                            worth_on(*day, each->mwh), day->day, each->event});
      return culprits;
    }
    for (const auto& [day, each] : own.meters) {
      const Money amount = round_to_centavo(each->amount);
      culprits.push_back({fmt::format("{} on {}: {} for {}", each->node, day->day.text(),
                                      megawatt_hours(each->injected - each->withdrawn), pesos(amount)),
                          worth_on(*day, each->off_schedule) + Money{unsigned_size(amount).units / 100}, day->day,
                          each->event});
    }
    return culprits;
  }

 private:
  struct Holdings {
    std::vector<std::pair<const DayReview*, const DayReview::Contract*>> contracts;
    std::vector<std::pair<const DayReview*, const DayReview::Meter*>> meters;
  };

  const Reviewer& reviewer_;
  Lazy<ByName<Holdings>> by_account_{[this] {
    ByName<Holdings> all;
    for (const DayReview& day : reviewer_.days) {
      for (const DayReview::Contract& each : day.contracts) {
        for (const std::string& account : std::set{each.parties.seller, each.parties.buyer})
          all[account].contracts.emplace_back(&day, &each);
      }
      for (const DayReview::Meter& each : day.meters) all[each.account].meters.emplace_back(&day, &each);
    }
    return all;
  }};
};

/// Scaled to this period's days. Prices swing more than quantities, so an amount is allowed twice the limit.
void check_against_last_period(Reviewer& reviewer, const LineKey& key, const Line& now, Line then,
                               const LineCulprits& culprits) {
  const Period last = reviewer.billing.period.plus(-1);
  const auto scaled = [&](std::int64_t units) {
    return narrow(scale_half_even(units, std::ssize(reviewer.days), std::ssize(last.days())));
  };
  then = {{scaled(then.mwh.units)}, {scaled(then.amount.units)}};
  const Money moved = unsigned_size(now.amount - then.amount);
  const Money smaller = std::min(unsigned_size(now.amount), unsigned_size(then.amount));
  if (!reviewer.passes(unsigned_size(now.mwh - then.mwh), std::min(unsigned_size(now.mwh), unsigned_size(then.mwh)),
                       Parameter::review_last_period_percent) &&
      !reviewer.passes(moved, smaller + smaller, Parameter::review_last_period_percent))
    return;
  reviewer.add({"last-period", key.account, moved,
                fmt::format("its {} come to {} and {}; over as many days {} gave {} and {}",
                            key.charge == Charge::energy ? "meters" : "contracts", megawatt_hours(now.mwh),
                            pesos(now.amount), last.text(), megawatt_hours(then.mwh), pesos(then.amount)),
                culprits.behind(key)});
}

}  // namespace

void check_balances(Reviewer& reviewer) {
  for (const DayReview& day : reviewer.days) {
    check_losses(reviewer, day);
    for (const Region region : {Region::luzon, Region::visayas, Region::mindanao}) check_region(reviewer, day, region);
  }
}

void check_surplus(Reviewer& reviewer) {
  Money surplus;
  Money traded;
  std::multimap<Money, const DayReview*> by_surplus;
  for (std::size_t i = 0; i < reviewer.days.size(); ++i) {
    const DayResult& day = reviewer.settled.days[i];
    if (!day.settled()) continue;
    const Money own = round_to_centavo(day.surplus.loss + day.surplus.congestion);
    surplus += own;
    Exact sold;
    for (const DayReview::Meter& each : reviewer.days[i].meters) sold += std::max(each.amount, Exact{});
    traded += round_to_centavo(sold);
    by_surplus.emplace(unsigned_size(own), &reviewer.days[i]);
  }
  if (!reviewer.passes(unsigned_size(surplus), traded, Parameter::review_surplus_percent)) return;
  const DayReview& worst = *by_surplus.rbegin()->second;
  reviewer.add({"surplus", reviewer.billing.period.text(), unsigned_size(surplus),
                fmt::format("it is {}, or {} of the {} of energy sold; {} has {} of it", pesos(surplus),
                            percent_text(surplus.units, traded.units), pesos(traded), worst.day.text(),
                            pesos(by_surplus.rbegin()->first)),
                meters_off_schedule(worst)});
}

void check_accounts(Reviewer& reviewer, const Yardsticks& yardsticks) {
  if (yardsticks.last_period.empty() && yardsticks.preliminary.empty()) return;
  const Lines now = by_account(close_lines(reviewer.settled.amounts()));
  const Lines last = by_account(yardsticks.last_period);
  const Lines preliminary = by_account(yardsticks.preliminary);
  const LineCulprits culprits(reviewer);
  std::set<LineKey> keys;
  for (const Lines* lines : {&now, &last, &preliminary}) {
    for (const auto& [key, line] : *lines) {
      if (is_trading(key.charge) && key.charge != Charge::surplus) keys.insert(key);
    }
  }
  for (const LineKey& key : keys) {
    const Line& line = value_in(now, key);
    if (!last.empty() && is_spot_energy(key.charge))
      check_against_last_period(reviewer, key, line, value_in(last, key), culprits);
    const Money stated = value_in(preliminary, key).amount;
    const Money moved = unsigned_size(line.amount - stated);
    if (preliminary.empty() || !reviewer.passes(moved, unsigned_size(stated), Parameter::review_preliminary_percent))
      continue;
    reviewer.add({"preliminary", key.account, moved,
                  compose("its {} is {}, and was {} on the preliminary; {} gives the events", name_of(key.charge),
                          pesos(line.amount), pesos(stated), advice(Op::diff)),
                  is_spot_energy(key.charge) ? culprits.behind(key) : std::vector<Culprit>{}});
  }
}

}  // namespace tuos
