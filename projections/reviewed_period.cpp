#include "projections/reviewed_period.hpp"

#include <algorithm>

#include "projections/holdings.hpp"

namespace tuos {

ReviewedPeriod::ReviewedPeriod(const LogView& now, Period period, const std::vector<Date>& days,
                               const std::vector<Run>& runs) {
  std::vector<std::optional<DayReview>> reviewed(days.size());
  settled = now.settle(days, Quantities::metered, [&](const SettledDay& day) {
    reviewed[std::ranges::lower_bound(days, day.market().day) - days.begin()].emplace(day);
  });
  findings = unheld_releases(now, period);
  // The rest of the review is of energy.
  if (!settled.traded() || now.market() == Market::reserve) return;
  std::vector<DayReview> reviews;
  for (std::optional<DayReview>& each : reviewed) reviews.push_back(std::move(each.value()));
  const Billing billing = now.billing(period);
  const Period last = period.plus(-1);
  Yardsticks yardsticks{.last_period = now.billing(last).billed_by(now.runs(last)).lines};
  if (final_of(runs) == nullptr) yardsticks.preliminary = billing.billed_by(runs).lines;
  std::ranges::move(review_period(settled, reviews, yardsticks, billing), std::back_inserter(findings));
  std::ranges::stable_sort(findings, std::greater(), &ReviewFinding::at_stake);
}

Message FindingTexts::detail(const ReviewFinding& finding) {
  std::vector<std::string> named;
  for (const Culprit& each : finding.culprits) {
    named.push_back(each.text);
    if (each.event == 0) continue;
    const auto [sources, first] = sources_.try_emplace(each.day);
    if (first) {
      for (const Event& event : now_.source().read({.days = DateRange{each.day, each.day}, .without_blocks = true}))
        sources->second[event.position] = event.source.name;
    }
    const std::string& file = value_in(sources->second, each.event);
    named.back() += fmt::format(" (event {}{})", each.event, file.empty() ? "" : ", " + file);
  }
  Message text = finding.detail;
  if (!named.empty()) text += ": " + joined(named, "; ");
  if (finding.at_stake.positive()) text += ". About " + pesos(finding.at_stake) + " rests on it";
  return text;
}

}  // namespace tuos
