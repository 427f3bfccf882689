#include "billing/statements/public_totals.hpp"

#include <set>

#include "domain/apportion.hpp"
#include "settlement/order_conflicts.hpp"
#include "settlement/releases.hpp"

namespace tuos {
namespace {

void withhold(SharedAmount& shared) {
  shared.amount.reset();
  shared.total.reset();
}

/// The charges that members cannot work out without an order that is not published.
void add_unpublished_orders(const MarketDay& market, std::vector<SharedAmount>& shares) {
  const Orders& orders = market.setup.reference.orders;
  std::set<std::pair<Charge, std::string>> found;
  for (const auto& [id, recorded] : orders.regulator_orders) {
    const RegulatorOrder& order = recorded.value;
    if (order.action == OrderAction::hold && order.market == market.setup.market && order.account.empty() &&
        order.intervals.days().contains(market.day) && !is_public(order))
      found.emplace(Charge::held, id);
  }
  const Period period = Period::containing(market.day);
  for (const ReleaseFrom& due : releases_due({period, market.setup.market}, orders)) {
    if (market.day == period.first_day() && !is_public(due.order->value))
      found.emplace(Charge::released, due.order->value.id);
  }
  for (const auto& [charge, order] : found) {
    shares.push_back({.market = market.setup.market,
                      .charge = charge,
                      .item = order,
                      .basis = ShareBasis::not_public,
                      .intervals = {{market.day, 0}, {market.day, slots_per_day - 1}}});
  }
}

}  // namespace

PublicTotals::PublicTotals(const SettledDay& day) {
  const MarketDay& market = day.market();
  const std::size_t least = market.setup.reference.rules.whole(Parameter::least_members_in_total, market.day);
  std::vector<std::string> members;
  for (AccountIndex each = 0; each < market.accounts.size(); ++each) members.push_back(market.party(each).member);

  std::set<std::string_view> behind_withheld_surplus;
  for (const NotedShare& noted : day.shares()) {
    std::set<std::string_view> sharing;
    for (auto each = noted.sharers.begin(); each != noted.sharers.end() && sharing.size() < least; ++each)
      sharing.insert(members[*each]);
    SharedAmount& shared = shares.emplace_back(noted.shared);
    if (!noted.is_private && (sharing.empty() || sharing.size() >= least)) continue;
    if (shared.charge == Charge::surplus && !shared.amount->zero()) behind_withheld_surplus.merge(sharing);
    withhold(shared);
  }
  shows_surplus = behind_withheld_surplus.empty() || behind_withheld_surplus.size() >= least;
  add_unpublished_orders(market, shares);
  // A row tells a member's log that the market's day is published, even if nothing was shared in it.
  if (shares.empty()) {
    shares.push_back({.market = market.setup.market,
                      .charge = closing_charge(market.setup.market),
                      .item = "nothing",
                      .intervals = {{market.day, 0}, {market.day, slots_per_day - 1}}});
  }
}

std::optional<SharedAmount> public_rounding(const Amounts& amounts, Cycle cycle, const Rulebook& rules) {
  const Lines lines = rounded_lines(amounts);
  const Money missing = -total_of(totals_of(lines, is_trading));
  const Period period = cycle.period;
  SharedAmount shared{.market = cycle.market,
                      .charge = closing_charge(cycle.market),
                      .item = "rounding",
                      .basis = ShareBasis::line,
                      .intervals = {{period.first_day(), 0}, {period.last_day(), slots_per_day - 1}}};
  std::vector<Exact> sizes;
  std::set<std::string> members;
  for (const auto& [key, line] : lines) {
    if (key.charge != shared.charge) continue;
    sizes.push_back(exactly(std::max(line.amount, -line.amount)));
    if (key.account != operator_account) members.insert(key.member);
  }
  if (missing.zero() || members.empty()) return std::nullopt;
  shared.share_out(missing, sizes);
  if (std::ssize(members) < rules.whole(Parameter::least_members_in_total, period.last_day())) withhold(shared);
  return shared;
}

bool is_public(const RegulatorOrder& order) {
  return order.action == OrderAction::hold && order.account.empty() && names_no_account(order.borne_by) &&
         (order.area == whole_system || named<Region>(order.area));
}

}  // namespace tuos
