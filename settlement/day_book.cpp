#include "settlement/day_book.hpp"

namespace tuos {
namespace {

ByName<Rule>& declared_rules() {
  static ByName<Rule> all;
  return all;
}

}  // namespace

const Rule& declare_rule(Rule rule) {
  const std::string name(rule.name);
  return declared_rules()[name] = std::move(rule);
}

const Rule* rule_named(std::string_view name) { return find_in(declared_rules(), name); }

std::string Posting::label(std::string_view name) const {
  const auto found = std::ranges::find(rule->labels, name);
  return found == rule->labels.end() ? "" : working(first_slot(slots)).values.at(found - rule->labels.begin());
}

void DayBook::add(AccountIndex account, Energy mwh, const Hours& hours, Posting posting) {
  if (account >= accounts_.size()) accounts_.resize(account + 1);
  AccountBook& book = accounts_[account];
  const Rule& rule = *posting.rule;
  const int weight = is_pooled(rule.charge) ? divisor_of(Charge::reserve) / divisor_of(rule.charge) : 0;
  Exact sum;
  for (int hour = 0; hour < hours_per_day; ++hour) {
    sum.units += hours[hour];
    (rule.timeless ? book.timeless_twelfths.units : book.twelfths[hour]) += hours[hour] * weight;
  }
  book.totals[rule.charge] += {mwh, sum};
  book.postings.push_back(std::move(posting));
}

ByParty<HourlyNets> DayBook::nets(const MarketDay& market) const {
  ByParty<HourlyNets> all;
  for (AccountIndex account = 0; account < accounts_.size(); ++account) {
    HourlyNets& net = all[market.party(account)];
    net.timeless = accounts_[account].timeless_twelfths;
    for (const Wide hour : accounts_[account].twelfths) net.positive_hours += {std::max<Wide>(hour, 0)};
  }
  return all;
}

void DayBook::post_once(const Rule& rule, AccountIndex account, Exact amount, const Working& working) {
  post(
      rule, account, SlotSet().set(0), [amount](int /*slot*/) { return Billed<Exact>{{}, amount}; },
      [working](int /*slot*/) { return working; });
}

const std::vector<Posting>& DayBook::postings(AccountIndex account) const {
  static const std::vector<Posting> none;
  return account < accounts_.size() ? accounts_[account].postings : none;
}

Amounts DayBook::amounts(const MarketDay& market) const {
  Amounts all;
  for (AccountIndex account = 0; account < accounts_.size(); ++account) {
    const Party party = market.party(account);
    for (const auto& [charge, total] : accounts_[account].totals) add_line(all, {party, charge}, total);
  }
  return all;
}

}  // namespace tuos
