#include "billing/review/review.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "billing/review/reviewer.hpp"

namespace tuos {
namespace {

bool passes_percent(Wide part, Wide whole, Percent limit) { return part * Percent::one * 100 > whole * limit.units; }

}  // namespace

bool Reviewer::passes(Energy part, Energy whole, Parameter percent) const {
  return part > limit<Energy>(Parameter::review_least_mwh) &&
         passes_percent(part.units, whole.units, limit<Percent>(percent));
}

bool Reviewer::passes(Money part, Money whole, Parameter percent) const {
  return part > limit<Money>(Parameter::review_least_pesos) &&
         passes_percent(part.units, whole.units, limit<Percent>(percent));
}

void Reviewer::add(ReviewFinding finding) {
  constexpr std::size_t most_named = 3;
  std::vector<Culprit>& culprits = finding.culprits;
  std::ranges::stable_sort(culprits, std::greater(), &Culprit::size);
  // Beside one that explains nearly all, the rest are noise.
  std::erase_if(culprits, [largest = culprits.empty() ? Money{} : culprits.front().size](const Culprit& each) {
    return each.size.units < largest.units / 20;
  });
  const std::size_t count = culprits.size();
  if (count > most_named) {
    culprits.resize(most_named);
    culprits.push_back({.text = fmt::format("and {} more", count - most_named)});
  }
  findings.push_back(std::move(finding));
}

std::string megawatt_hours(Energy energy) {
  return group_thousands(format_decimal(divide_half_even(energy.units, power_of_ten(Energy::decimals - 3)), 3)) +
         " MWh";
}

std::string percent_text(Wide part, Wide whole) {
  return whole == 0 ? "all" : group_thousands(format_decimal(scale_half_even(part, 1000, whole), 1)) + "%";
}

std::vector<Culprit> meters_off_schedule(const DayReview& day, std::optional<Region> region) {
  std::vector<Culprit> culprits;
  for (const DayReview::Meter& each : day.meters) {
    if (each.off_schedule.zero() || (region && each.region != region)) continue;
    const std::string schedule = day.has_schedules ? " against " + megawatt_hours(each.scheduled) + " scheduled" : "";
    culprits.push_back(
        {fmt::format("{} on {} read {}{}", each.node, day.day.text(), megawatt_hours(each.metered), schedule),
         worth_on(day, each.off_schedule), day.day, each.event});
  }
  for (const DayReview::Priced& each : region ? std::vector<DayReview::Priced>{} : day.prices) {
    if (each.unowned.positive())
      culprits.push_back({fmt::format("{} on {} has {} scheduled and no owner", each.node, day.day.text(),
                                      megawatt_hours(each.unowned)),
                          worth_on(day, each.unowned), day.day, each.event});
  }
  return culprits;
}

std::vector<ReviewFinding> review_period(const PeriodResult& settled, const std::vector<DayReview>& days,
                                         const Yardsticks& yardsticks, const Billing& billing) {
  Reviewer reviewer{settled, days, billing};
  for (const auto check :
       {check_meter_days, check_repeated_days, check_contracts, check_completeness, check_balances, check_surplus})
    check(reviewer);
  if (settled.settled()) check_accounts(reviewer, yardsticks);
  std::ranges::stable_sort(reviewer.findings, std::greater(), &ReviewFinding::at_stake);
  return std::move(reviewer.findings);
}

}  // namespace tuos
