#include "projections/effect.hpp"

#include "billing/prudential/books_difference.hpp"
#include "events/two_persons.hpp"
#include "projections/changes.hpp"
#include "projections/treasury.hpp"
#include "projections/unchanged_periods.hpp"

namespace tuos {
namespace {

/// The accounts come first, since a payment file follows them.
ByName<std::string> how_each_is_paid(const Reference& reference) {
  ByName<std::vector<std::string>> said;
  for (const auto& [key, each] : reference.office.bank_accounts) {
    const auto& [number, holder, bank, name, use, days] = each.value;
    said[holder].push_back(fmt::format("{} account {} at {}, of {}{}{}", name_of(use), number, bank, name,
                                       days.from == dawn ? "" : ", from " + days.from.text(),
                                       days.to == eternity ? "" : ", to " + days.to.text()));
  }
  for (const auto& [id, details] : reference.tax.details) {
    if (!details.value.how_to_pay.empty()) said[id].push_back(details.value.how_to_pay);
  }
  ByName<std::string> all;
  for (const auto& [id, parts] : said) all[id] = joined(parts, "; ");
  return all;
}

void compare_payees(const Reference& before, const Reference& after, std::vector<Change>& changes) {
  ByName<std::pair<std::string, std::string>> payees;
  for (const auto& [id, told] : how_each_is_paid(before)) payees[id].first = told;
  for (const auto& [id, told] : how_each_is_paid(after)) payees[id].second = told;
  for (const auto& [id, told] : payees) {
    if (told.first != told.second) changes.push_back({id, Aspect::payee, "", {}, told.first, told.second});
  }
  // Entering an account again can make it the latest of several, and changes nothing else.
  const auto paid = before.office.in_use(BankUse::main, eternity);
  for (const auto& [id, now] : after.office.in_use(BankUse::main, eternity)) {
    if (payees[id].first == payees[id].second && value_in(paid, id) != now)
      changes.push_back({id, Aspect::payee, "", {}, value_in(paid, id).number, now.number});
  }
}

/// Empty if the period cannot be settled.
std::optional<ByName<Money>> payable_in(const LogView& view, Cycle cycle) {
  const LogView market = view.in(cycle.market);
  try {
    const PeriodResult settled = market.settle(cycle.period.days());
    return settled.settled() ? std::optional(payable_on(market.billing(cycle.period).bill_of(settled))) : std::nullopt;
  } catch (const Refusal&) {
    return std::nullopt;
  }
}

}  // namespace

Effect::Effect(const LogView& before, const std::vector<Event>& pending, Moment at)
    : before_(before), pending_(pending), at_(at) {}

bool Effect::bears_on(const LogView& before, const Event& event) {
  if (is_beside_settlement(type_of(event))) return false;
  // A period looks back at earlier days, and never ahead.
  return !event.trading_day || std::ranges::any_of(before.run_headers(), [&](const RunHeader& each) {
    return each.run.order.id.kind == RunKind::final &&
           Period::containing(*event.trading_day) <= each.run.order.id.period;
  });
}

std::vector<Change> Effect::books_since(const LogView& earlier) const {
  const auto is_undated = [](const Event& each) { return !each.trading_day && !is_beside_settlement(type_of(each)); };
  if (std::ranges::none_of(pending_, is_undated)) return {};
  std::vector<Change> changes = difference_of(books_of(earlier), books_of(after()), at_);
  compare_payees(earlier.reference(), after().reference(), changes);
  return changes;
}

std::vector<Change> Effect::beyond_the_bank() const {
  std::vector<Event> facts;
  std::ranges::copy_if(pending_, std::back_inserter(facts), is_bank_fact);
  if (facts.size() == pending_.size()) return {};
  std::erase_if(facts, [](const Event& each) { return is_beside_settlement(type_of(each)); });
  return facts.empty() ? on_books() : books_since(before_.with(facts));
}

std::vector<Change> Effect::settle_again() const {
  std::vector<Change> changes;
  if (before_.run_headers().empty() || std::ranges::none_of(pending_, may_change_amounts)) return changes;
  const UnchangedPeriods unchanged(after());
  for (const RunHeader& header : before_.run_headers()) {
    const Cycle cycle = header.run.order.id.cycle();
    if (header.run.order.id.kind != RunKind::final ||
        changes_since(after().in(cycle.market), cycle.period, before_.position(), unchanged).empty())
      continue;
    const auto was = payable_in(before_, cycle);
    auto is = payable_in(after(), cycle);
    if (was.has_value() != is.has_value()) {
      const auto state = [](bool settles) { return settles ? "can be settled" : "cannot be settled"; };
      changes.push_back({"", Aspect::settlement, cycle.text(), {}, state(was.has_value()), state(is.has_value())});
    }
    if (!was || !is) continue;
    for (const auto& [member, amount] : *was) (*is)[member] -= amount;
    for (const auto& [member, amount] : *is) {
      if (!amount.zero()) changes.push_back({member, Aspect::unbilled, cycle.text(), amount});
    }
  }
  return changes;
}

std::vector<Change> Effect::all() const {
  std::vector<Change> changes = on_books();
  std::ranges::copy(on_billed_periods(), std::back_inserter(changes));
  std::ranges::stable_sort(changes, {}, [](const Change& each) { return std::tie(each.member, each.aspect); });
  return changes;
}

}  // namespace tuos
