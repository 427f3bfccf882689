#include "billing/statements/period_result.hpp"

#include <set>
#include <utility>

#include "domain/apportion.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

void share_rounding_remainder(Lines& lines, Charge over) {
  Money imbalance;
  std::vector<LineKey> keys;
  std::vector<Wide> sizes;
  for (const auto& [key, line] : lines) {
    if (is_trading(key.charge)) imbalance += line.amount;
    if (key.charge != over) continue;
    keys.push_back(key);
    sizes.push_back(magnitude(line.amount.units));
  }
  // Each rounding is off by half a centavo at most. Anything much larger is a fault, which must not be shared out.
  if (magnitude(imbalance.units) > static_cast<Wide>(lines.size()) + 10'000) {
    throw std::logic_error("trading lines miss zero by PHP " + imbalance.text());
  }
  if (keys.empty()) {
    keys.push_back({operator_party(), over});
    sizes.push_back(1);
  }
  const std::vector<Wide> shares = apportion(-imbalance.units, sizes);
  for (std::size_t i = 0; i < keys.size(); ++i) add_line(lines, keys[i], {{}, {narrow(shares[i])}});
}

void credit_fees(Lines& lines) {
  Line fees;
  for (const auto& [key, line] : lines) {
    if (key.charge == Charge::market_fee) fees += line;
  }
  add_line(lines, {operator_party(), Charge::market_fee}, -fees);
}

void add_nets(ByParty<HourlyNets>& all, const ByParty<HourlyNets>& more) {
  auto at = all.begin();
  for (const auto& [party, net] : more) {
    at = all.try_emplace(at, party);
    at++->second += net;
  }
}

}  // namespace

void PeriodResult::add_in_sum(DayResult day) {
  add_lines(summed_amounts, std::exchange(day.amounts, {}));
  add_nets(summed_nets, std::exchange(day.nets, {}));
  days.push_back(std::move(day));
}

std::vector<Gap> PeriodResult::gaps() const {
  std::vector<Gap> all;
  for (const DayResult& day : days) all.insert(all.end(), day.gaps.begin(), day.gaps.end());
  return all;
}

bool PeriodResult::traded() const { return std::ranges::any_of(days, &DayResult::traded); }

bool PeriodResult::settled() const { return std::ranges::all_of(days, &DayResult::settled); }

Amounts PeriodResult::amounts() const {
  Amounts all = summed_amounts;
  for (const DayResult& day : days) add_lines(all, day.amounts);
  return all;
}

ByParty<HourlyNets> PeriodResult::nets() const {
  ByParty<HourlyNets> all = summed_nets;
  for (const DayResult& day : days) add_nets(all, day.nets);
  return all;
}

ByName<ByParty<HeldTerms>> PeriodResult::held() const {
  ByName<ByParty<HeldTerms>> all;
  for (const DayResult& day : days) {
    for (const auto& [order, parties] : day.held) {
      for (const auto& [party, terms] : parties) all[order][party] += terms;
    }
  }
  return all;
}

std::vector<std::string> PeriodResult::cautions() const {
  std::size_t estimated = 0;
  std::size_t provisional = 0;
  std::size_t awaiting = 0;
  std::size_t link_estimates = 0;
  std::size_t idle_days = 0;
  std::size_t published_reserves = 0;
  std::size_t unsettled_reserves = 0;
  std::size_t unregistered_reserves = 0;
  std::set<std::string> unregistered;
  std::set<std::string> injecting;
  for (const DayResult& day : days) {
    const bool estimating = day.settled();
    for (const Gap& gap : day.gaps) estimated += gap.what == Missing::reading && estimating ? gap.slots.count() : 0;
    for (const Gap& gap : day.gaps) awaiting += gap.what == Missing::rerun ? gap.slots.count() : 0;
    link_estimates += day.estimated_link_flows;
    provisional += day.provisional_prices;
    published_reserves += day.published_reserves;
    unsettled_reserves += day.unsettled_reserves;
    unregistered_reserves += day.unregistered_reserves;
    idle_days += day.traded ? 0 : 1;
    unregistered.insert(day.unregistered.begin(), day.unregistered.end());
    injecting.insert(day.injecting_customers.begin(), day.injecting_customers.end());
  }
  std::vector<std::string> result;
  for (const DayResult& day : days) result.insert(result.end(), day.empty_releases.begin(), day.empty_releases.end());
  if (estimated > 0) result.push_back(counted(estimated, "missing reading") + " estimated from the schedule");
  if (awaiting > 0) result.push_back(counted(awaiting, "interval") + " still awaiting a pricing re-run");
  if (link_estimates > 0) result.push_back(counted(link_estimates, "link flow") + " estimated from the HVDC schedule");
  if (provisional > 0) result.push_back(counted(provisional, "price") + " still provisional");
  if (published_reserves > 0)
    result.push_back(counted(published_reserves, "reserve schedule") +
                     " taken from the published results, with nothing contracted");
  if (unsettled_reserves > 0)
    result.push_back(counted(unsettled_reserves, "published reserve schedule") +
                     " left out, since no account is the system operator");
  if (unregistered_reserves > 0)
    result.push_back(counted(unregistered_reserves, "reserve schedule") +
                     " left out, for want of a registered provider (WESM Rules 2.3.5.4)");
  if (!unregistered.empty()) {
    result.push_back(fmt::format("{} with a schedule but no registered owner left out, such as {}",
                                 counted(unregistered.size(), "node"), *unregistered.begin()));
  }
  if (!injecting.empty()) {
    result.push_back(
        fmt::format("positive readings count as zero at {}, such as {} (WESM Rules 3.13.6(a)); consumption is negative",
                    counted(injecting.size(), "customer node"), *injecting.begin()));
  }
  if (idle_days > 0) {
    result.push_back(fmt::format("no node or contract to settle on {} of {}", idle_days, counted(days.size(), "day")));
  }
  return result;
}

std::vector<Message> PeriodResult::whole_market_cautions() const {
  if (2 * std::ranges::count_if(days, &DayResult::partial) <= std::ranges::count_if(days, &DayResult::traded))
    return {};
  return {
      compose("the log seems to hold only some members' data, so the surplus and the tax mean nothing; to check "
              "your own bill, use {}",
              advice(Op::settle, {{"period", Period::containing(days.front().day).text()}, {"own"}}))};
}

Lines rounded_lines(const Amounts& amounts) {
  Lines lines;
  for (const auto& [key, sum] : amounts) add_line(lines, key, {sum.mwh, rounded_line(key.charge, sum.amount)});
  return lines;
}

Lines close_lines(const Amounts& amounts, Market market) {
  Lines lines = rounded_lines(amounts);
  share_rounding_remainder(lines, closing_charge(market));
  credit_fees(lines);
  return lines;
}

}  // namespace tuos
