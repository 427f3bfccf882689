#include "settlement/settled_day.hpp"

#include "settlement/own_day.hpp"
#include "settlement/rules.hpp"

namespace tuos {

SettledDay::SettledDay(Date day, const Setup& setup) : market_(setup.inputs_of(day), setup) {
  // Only the hourly rulebook recovers reserve by what was metered.
  if (setup.market == Market::reserve && setup.reference.rules.is(Parameter::rulebook, RulebookName::five_minute, day))
    market_.gaps = {};
  if (market_.gaps.stop_any_run()) return;
  if (setup.own != nullptr) {
    book_.only = [this](const Rule& rule, AccountIndex account) {
      return market_.concerns(market_.accounts[account]) &&
             (market_.is_published() ? !rule.is_share : rule.estimate || !needs_whole_market(rule.charge));
    };
  }
  book_.is_netted = setup.formulas.is_netted;
  for (const PostRule post : rules_for(market_)) post(market_, book_);
  if (market_.gaps.stop_any_run()) book_ = {};
}

const std::vector<Posting>& SettledDay::postings(std::string_view account) const {
  return book_.postings(market_.find_holder(account).value_or(market_.accounts.size()));
}

std::span<const Posting> SettledDay::postings_of_former(const Party& party) const {
  const AccountIndex* account = find_in(market_.former_holders, party);
  if (account == nullptr) return {};
  return book_.postings(*account);
}

DayResult SettledDay::result() const {
  ByName<bool> in_mindanao;
  std::vector<std::string> injecting;
  for (const NodeDay& at : market_.nodes) {
    if (at.injection_ignored && !at.stands_in) injecting.push_back(at.node.id);
    if (market_.separate_mindanao)
      in_mindanao.try_emplace(at.node.account, true).first->second &= at.node.region == Region::mindanao;
  }
  const ByParty<AccountIndex> parties = book_.parties(market_);
  DayResult result{.day = market_.day,
                   .amounts = book_.amounts(parties),
                   .nets = book_.nets(parties),
                   .in_mindanao = std::move(in_mindanao),
                   .surplus = book_.surplus,
                   .gaps = market_.gaps.list(),
                   .unregistered = market_.unregistered,
                   .injecting_customers = std::move(injecting),
                   .provisional_prices = market_.published.provisional_count(),
                   .estimated_link_flows = market_.estimated_link_flows,
                   .published_reserves = market_.published_reserves.size(),
                   .unsettled_reserves = market_.unsettled_reserves,
                   .unregistered_reserves = market_.unregistered_reserves,
                   .partial = market_.setup.own == nullptr && seems_partial(market_),
                   .traded = market_.accounts.size() > 1,
                   .held = book_.held(market_),
                   .released = book_.released,
                   .empty_releases = book_.empty_releases,
                   .unknown = book_.unknown};
  if (market_.setup.market == Market::reserve) {
    result.unregistered = result.injecting_customers = {};
    result.provisional_prices = 0;
    result.partial = false;
    result.traded = !result.amounts.empty();
  }
  return result;
}

}  // namespace tuos
