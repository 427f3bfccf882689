// Checks of single meters, contracts and days.

#include <fmt/format.h>
#include <algorithm>
#include <unordered_set>

#include "billing/review/reviewer.hpp"
#include "domain/apportion.hpp"

namespace tuos {
namespace {

/// Gathers culprits by subject, and makes one finding of each subject.
class BySubject {
 public:
  void add(const std::string& subject, Culprit culprit) { culprits_[subject].push_back(std::move(culprit)); }

  /// `detail` has the number of culprits, counted in `noun`, in place of {}.
  void report(Reviewer& reviewer, const char* check, const char* noun, const char* detail) {
    for (auto& [subject, culprits] : culprits_) {
      Money total;
      for (const Culprit& each : culprits) total += each.size;
      reviewer.add({check, subject, total, fmt::format(fmt::runtime(detail), counted(culprits.size(), noun)),
                    std::move(culprits)});
    }
  }

 private:
  ByName<std::vector<Culprit>> culprits_;
};

std::string pair_name(const ContractParties& parties) { return parties.seller + " to " + parties.buyer; }

/// A pair's day against its own middle day, each as a share of what the buyer withdrew, or in MWh if it withdraws
/// nothing.
void check_contract_days(Reviewer& reviewer) {
  struct Traded {
    const DayReview* day = nullptr;
    Energy mwh;
    Position event = 0;
  };
  std::map<ContractParties, std::vector<Traded>> pairs;
  for (const DayReview& day : reviewer.days) {
    for (const DayReview::Contract& each : day.contracts) {
      std::vector<Traded>& traded = pairs[each.parties];
      if (traded.empty() || traded.back().day != &day) traded.push_back({&day});
      traded.back() = {&day, traded.back().mwh + each.mwh, std::max(traded.back().event, each.event)};
    }
  }
  BySubject odd;
  for (auto& [parties, traded] : pairs) {
    if (traded.size() < 3) continue;
    const std::string& buyer = parties.buyer;
    std::ranges::sort(traded, {}, [](const Traded& each) { return std::pair(each.mwh, each.day->day); });
    const Traded middle = traded[traded.size() / 2];
    const Energy usual_load = value_in(middle.day->withdrawals, buyer);
    for (const Traded& each : traded) {
      const Energy load = value_in(each.day->withdrawals, buyer);
      const Energy by_load{usual_load.zero()
                               ? middle.mwh.units
                               : static_cast<std::int64_t>(std::min<Wide>(
                                     scale_half_even(middle.mwh.units, load.units, usual_load.units), INT64_MAX / 2))};
      const auto far_from = [&](Energy usual) {
        return reviewer.passes(unsigned_size(each.mwh - usual), std::min(each.mwh, usual),
                               Parameter::review_contract_percent);
      };
      if (!far_from(middle.mwh) || !far_from(by_load)) continue;
      odd.add(pair_name(parties), {fmt::format("{} on {}, where {} is usual", megawatt_hours(each.mwh),
                                               each.day->day.text(), megawatt_hours(middle.mwh)),
                                   worth_on(*each.day, each.mwh - middle.mwh), each.day->day, each.event});
    }
  }
  odd.report(reviewer, "contract", "day", "its quantity is far from its other days' on {}");
}

/// A missing contract file is no gap, so this is all that finds it: a day with none where most have some, or without a
/// pair that trades on nearly every day.
void check_days_without_contracts(Reviewer& reviewer) {
  std::map<ContractParties, std::map<Date, Energy>> pairs;
  std::vector<const DayReview*> metered;
  Energy total;
  std::int64_t days_with_some = 0;
  for (const DayReview& day : reviewer.days) {
    if (!day.meters.empty()) metered.push_back(&day);
    days_with_some += day.contracts.empty() ? 0 : 1;
    for (const DayReview::Contract& each : day.contracts) {
      pairs[each.parties][day.day] += each.mwh;
      total += each.mwh;
    }
  }
  if (days_with_some < 2) return;
  const auto is_missed = [&](Energy usual) { return reviewer.passes(usual, {}, Parameter::review_contract_percent); };
  BySubject missing;
  for (const DayReview* day : metered) {
    if (const Energy usual{total.units / days_with_some}; day->contracts.empty()) {
      if (2 * days_with_some > std::ssize(metered) && is_missed(usual))
        reviewer.add({"contract", day->day.text(), worth_on(*day, usual),
                      fmt::format("it has no contracts at all, where {} is usual; its file may not be loaded",
                                  megawatt_hours(usual))});
      continue;
    }
    for (const auto& [parties, traded] : pairs) {
      if (traded.contains(day->day) || 10 * std::ssize(traded) < 9 * days_with_some ||
          day->day < traded.begin()->first || day->day > traded.rbegin()->first)
        continue;
      if (const Energy usual{total_of(traded).units / std::ssize(traded)}; is_missed(usual))
        missing.add(pair_name(parties),
                    {fmt::format("none on {}, where {} is usual", day->day.text(), megawatt_hours(usual)),
                     worth_on(*day, usual), day->day});
    }
  }
  missing.report(reviewer, "contract", "day", "it is missing on {}");
}

/// One contract over the period against all that its buyer withdrew. This finds one that is far too large on every day.
void check_cover(Reviewer& reviewer) {
  ByName<Energy> used;
  std::map<ContractParties, std::pair<Energy, std::vector<Culprit>>> bought;
  for (const DayReview& day : reviewer.days) {
    for (const DayReview::Meter& each : day.meters) used[each.account] += each.withdrawn - each.injected;
    for (const DayReview::Contract& each : day.contracts) {
      auto& [mwh, culprits] = bought[each.parties];
      mwh += each.mwh;
      culprits.push_back(
          {megawatt_hours(each.mwh) + " on " + day.day.text(), worth_on(day, each.mwh), day.day, each.event});
    }
  }
  for (auto& [parties, contract] : bought) {
    const Energy load = value_in(used, parties.buyer);
    const Energy excess = contract.first - load;
    if (!load.positive() || !reviewer.passes(excess, load, Parameter::review_cover_percent)) continue;
    reviewer.add({"cover", pair_name(parties), worth_on(reviewer.days.back(), excess),
                  fmt::format("it comes to {}, and the buyer withdrew only {}", megawatt_hours(contract.first),
                              megawatt_hours(load)),
                  std::move(contract.second)});
  }
}

}  // namespace

void check_meter_days(Reviewer& reviewer) {
  BySubject far;
  for (const DayReview& day : reviewer.days) {
    if (!day.has_schedules) continue;
    for (const DayReview::Meter& each : day.meters) {
      if (each.schedule_size.zero() && each.behind_another) continue;
      if (!reviewer.passes(each.off_schedule, each.schedule_size, Parameter::review_meter_percent)) continue;
      far.add(each.node, {fmt::format("{} read {} against {} scheduled", day.day.text(), megawatt_hours(each.metered),
                                      megawatt_hours(each.scheduled)),
                          worth_on(day, each.off_schedule), day.day, each.event});
    }
  }
  far.report(reviewer, "meter", "day", "it is far from its schedule on {}; check the unit and the sign");
}

void check_repeated_days(Reviewer& reviewer) {
  struct Seen {
    Date day;
    Position event = 0;
  };
  // A retail month has millions of curves, and hardly any shape twice.
  std::vector<std::uint64_t> shapes;
  for (const DayReview& day : reviewer.days) {
    std::ranges::transform(day.meters, std::back_inserter(shapes), &DayReview::Meter::shape);
    std::ranges::transform(day.prices, std::back_inserter(shapes), &DayReview::Priced::shape);
  }
  std::ranges::sort(shapes);
  std::unordered_set<std::uint64_t> repeated;
  for (std::size_t i = 1; i < shapes.size(); ++i) {
    if (shapes[i] != 0 && shapes[i] == shapes[i - 1]) repeated.insert(shapes[i]);
  }
  std::map<std::pair<std::string_view, std::uint64_t>, Seen> first;
  BySubject copies;
  for (const DayReview& day : reviewer.days) {
    const auto look = [&](const char* what, const std::string& node, std::uint64_t shape, Position event, Energy size) {
      if (!repeated.contains(shape)) return;
      const auto [earlier, is_new] = first.try_emplace({node, shape}, Seen{day.day, event});
      if (is_new) return;
      // Of the two, the one that was loaded later is the likelier slip.
      const Seen later = event > earlier->second.event ? Seen{day.day, event} : earlier->second;
      copies.add(earlier->second.day.text() + " and " + day.day.text(),
                 {fmt::format("the {} of {}", what, node), worth_on(day, size), later.day, later.event});
    };
    for (const DayReview::Meter& each : day.meters)
      look("readings", each.node, each.shape, each.event, each.injected + each.withdrawn);
    for (const DayReview::Priced& each : day.prices)
      look("prices", each.node, each.shape, each.event, {narrow(Energy::one)});
  }
  copies.report(reviewer, "repeated-day", "curve", "one seems to be loaded under the other's date: they agree in {}");
}

void check_contracts(Reviewer& reviewer) {
  BySubject disowned;
  BySubject twins;
  for (const DayReview& day : reviewer.days) {
    std::map<std::pair<std::string_view, std::uint64_t>, const DayReview::Contract*> first;
    for (const DayReview::Contract& each : day.contracts) {
      const Money size = worth_on(day, each.mwh);
      if (!each.owner.empty() && each.owner != each.parties.seller && each.mwh.positive()) {
        disowned.add(pair_name(each.parties), {fmt::format("{} at {} on {}, which {} owns", megawatt_hours(each.mwh),
                                                           each.nodes.seller, day.day.text(), each.owner),
                                               size, day.day, each.event});
      }
      const auto [twin, is_new] = first.try_emplace({each.parties.buyer, each.shape}, &each);
      const DayReview::Contract& other = *twin->second;
      if (is_new || each.shape == 0 || (other.parties != each.parties && other.nodes.reference != each.nodes.reference))
        continue;
      twins.add(pair_name(each.parties),
                {fmt::format("{} on {} at {}, as from {} at {}", megawatt_hours(each.mwh), day.day.text(),
                             each.nodes.reference, other.parties.seller, other.nodes.reference),
                 size, day.day, std::max(each.event, other.event)});
    }
  }
  disowned.report(reviewer, "declaration", "day",
                  "the seller does not own its node on {}; import it again for the owner, or nullify it");
  twins.report(reviewer, "contract", "day", "the same quantities stand twice on {}");
  check_contract_days(reviewer);
  check_days_without_contracts(reviewer);
  check_cover(reviewer);
}

void check_completeness(Reviewer& reviewer) {
  BySubject unowned;
  BySubject estimated;
  BySubject provisional;
  for (const DayReview& day : reviewer.days) {
    for (const DayReview::Meter& each : day.meters) {
      const Energy share{(each.injected + each.withdrawn).units / slots_per_day *
                         static_cast<std::int64_t>(each.estimates)};
      if (each.estimates > 0)
        estimated.add(each.node, {counted(each.estimates, "interval") + " of " + day.day.text(), worth_on(day, share),
                                  day.day, each.estimate_event});
    }
    const DayReview::Priced* example = nullptr;
    std::size_t count = 0;
    for (const DayReview::Priced& each : day.prices) {
      if (each.unowned.positive())
        unowned.add(each.node, {megawatt_hours(each.unowned) + " on " + day.day.text(), worth_on(day, each.unowned),
                                day.day, each.event});
      if (count == 0 && each.provisional > 0) example = &each;
      count += each.provisional;
    }
    if (example != nullptr)
      provisional.add(reviewer.billing.period.text(),
                      {counted(count, "price") + " of " + day.day.text(), Money{}, day.day, example->event});
  }
  unowned.report(reviewer, "no-owner", "day", "it is scheduled on {} and registered to nobody, so it is left out");
  estimated.report(reviewer, "estimated", "day", "it has estimated readings on {}");
  provisional.report(reviewer, "provisional", "day", "prices are not final on {}");
  for (const GapSummary& gap : summarise(reviewer.settled.gaps()))
    reviewer.add({"missing", gap.subject, {}, gap.text()});
}

}  // namespace tuos
