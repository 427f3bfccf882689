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

Working Posting::working(int slot) const {
  struct Gathering : WorkingSink {
    void text(std::string_view value) override { all.values.emplace_back(value); }
    void number(Wide units, int decimals) override { all.values.push_back(format_decimal(units, decimals)); }
    void event(Position position) override { all.events.push_back(position); }
    Working all;
  } gathering;
  gathering.all.values.reserve(rule->labels.size() + rule->figures.size());
  describe(slot, gathering);
  return std::move(gathering.all);
}

std::string Posting::label(std::string_view name) const {
  const auto found = std::ranges::find(rule->labels, name);
  return found == rule->labels.end() ? "" : working(first_slot(slots)).values.at(found - rule->labels.begin());
}

HeldTerms& HeldTerms::operator+=(const HeldTerms& other) {
  amount += other.amount;
  sold += other.sold;
  bought += other.bought;
  timeless += other.timeless;
  for (const auto& [payer, part] : other.charged) charged[payer] += part;
  return *this;
}

DayBook::Sums DayBook::Sums::operator-() const {
  Sums opposite{-mwh};
  std::ranges::transform(hours, opposite.hours.begin(), std::negate());
  return opposite;
}

void DayBook::add(AccountIndex account, const Sums& sums, Posting posting) {
  const auto& [mwh, hours] = sums;
  if (account >= accounts_.size()) accounts_.resize(account + 1);
  AccountBook& book = accounts_[account];
  const Rule& rule = *posting.rule;
  const unsigned weight = is_netted(rule.charge) ? divisor_of(Charge::reserve) / divisor_of(rule.charge) : 0;
  Exact sum;
  for (int hour = 0; hour < hours_per_day; ++hour) {
    sum.units += hours[hour];
    if (!rule.timeless) book.twelfths[hour] += hours[hour] * weight;
  }
  if (rule.timeless) book.timeless_twelfths.units += sum.units * weight;
  book.totals[rule.charge] += {mwh, sum};
  if (book.postings.empty()) book.postings.reserve(16);
  book.postings.push_back(std::move(posting));
}

ByParty<AccountIndex> DayBook::parties(const MarketDay& market) const {
  ByParty<AccountIndex> all;
  for (AccountIndex account = 0; account < accounts_.size(); ++account) entry_in(all, market.party(account)) = account;
  return all;
}

ByParty<HourlyNets> DayBook::nets(const ByParty<AccountIndex>& parties) const {
  ByParty<HourlyNets> all;
  for (const auto& [party, account] : parties) {
    HourlyNets& net = entry_in(all, party);
    net.timeless = accounts_[account].timeless_twelfths;
    for (const Wide hour : accounts_[account].twelfths) net.positive_hours += {std::max<Wide>(hour, 0)};
  }
  return all;
}

ByName<ByParty<HeldTerms>> DayBook::held(const MarketDay& market) const {
  ByName<ByParty<HeldTerms>> all;
  for (const auto& [order, taken] : holds) {
    for (const auto& [account, hold] : taken) {
      HeldTerms& terms = all[order][market.party(account)] = hold.terms;
      for (int hour = 0; hour < hours_per_day && account < accounts_.size(); ++hour)
        (accounts_[account].twelfths[hour] > 0 ? terms.sold : terms.bought) += hold.hours[hour];
    }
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

Amounts DayBook::amounts(const ByParty<AccountIndex>& parties) const {
  Amounts all;
  for (const auto& [party, account] : parties) {
    for (const auto& [charge, total] : accounts_[account].totals) add_line(all, {party, charge}, total);
  }
  return all;
}

}  // namespace tuos
