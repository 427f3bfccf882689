#include "settlement/market_day.hpp"

#include "settlement/day_steps.hpp"

namespace tuos {
namespace {

template <class T>
SlotSet nonzero(const SlotSet& slots, const Curve<T>& values) {
  SlotSet result;
  for_each_slot(slots, [&](int slot) { result[slot] = !values[slot].zero(); });
  return result;
}

}  // namespace

MarketDay::MarketDay(DayInputs day_inputs, const Setup& given, Pricing pricing)
    : inputs(std::move(day_inputs)),
      day(inputs.day),
      setup(given),
      separate_mindanao(given.reference.rules.choice<Mindanao>(Parameter::mindanao_settlement, day) ==
                        Mindanao::separate),
      published(inputs),
      prices(published.curves()) {
  operator_index = index_of(operator_account, false);
  list_nodes();
  if (setup.own != nullptr) mark_stand_ins();
  find_quantities(*this);
  if (!is_published()) {
    apply_price_measures(*this);
    apply_zonal_prices(*this);
    apply_ordered_prices(*this);
  }
  apply_offtake_prices(*this);
  if (pricing == Pricing::final && !is_published()) apply_administered_prices(*this);
  check_nodes();
  list_contracts();
  check_pricing_errors();
}

AccountIndex MarketDay::index_of(const std::string& account, bool must_be_registered) {
  const auto [entry, first] = indexes_.try_emplace(account, accounts.size());
  if (first) {
    accounts.push_back(account);
    if (must_be_registered && !setup.reference.parties.account(account, day))
      note(Missing::account, account, all_slots());
  }
  return entry->second;
}

AccountIndex MarketDay::index_of_party(const Party& owner) {
  if (setup.reference.parties.holder(owner.account, day) == owner) return index_of(owner.account, false);
  const auto [entry, first] = former_holders.try_emplace(owner, accounts.size());
  if (first) accounts.push_back(owner.account);
  return entry->second;
}

std::optional<AccountIndex> MarketDay::find_holder(std::string_view account) const {
  const AccountIndex* index = find_in(indexes_, std::string(account));
  return index == nullptr ? std::nullopt : std::optional(*index);
}

Party MarketDay::party(AccountIndex account) const {
  for (const auto& [former, index] : former_holders) {
    if (index == account) return former;
  }
  return setup.reference.parties.holder(accounts[account], day);
}

const NodeDay* MarketDay::node(std::string_view id) const {
  const auto found =
      std::partition_point(nodes.begin(), nodes.end(), [&](const NodeDay& at) { return at.node.id < id; });
  return found != nodes.end() && found->node.id == id ? &*found : nullptr;
}

const PriceCurve& MarketDay::prices_for(const std::string& id, const SlotSet& slots) {
  const PriceCurve& curve = prices.at(id);
  if (!curve.slots.all()) note(Missing::price, id, slots & ~curve.slots);
  return curve;
}

std::optional<Region> MarketDay::region_of(std::string_view id) const {
  if (const NodeDay* at = node(id); at != nullptr && at->node.region) return at->node.region;
  const PriceCurve& curve = published.at(id);
  return curve.slots.any() ? std::optional(curve.region) : std::nullopt;
}

std::vector<Region> MarketDay::regions_in(SettlementRegion region) const {
  std::vector<Region> all{Region::luzon, Region::visayas, Region::mindanao};
  std::erase_if(all, [&](Region each) { return settlement_region(each) != region; });
  return all;
}

bool MarketDay::lies_in(std::string_view id, const std::string& area) const {
  if (area == whole_system) return true;
  if (const auto region = named<Region>(area)) return region_of(id) == region;
  const std::set<std::string>& island = value_in(*islands_, area);
  const NodeDay* at = node(id);
  return island.contains(std::string(id)) || (at != nullptr && island.contains(at->node.offtake));
}

std::vector<std::string> MarketDay::list_system_operators() const {
  std::vector<std::string> found;
  for (const auto& [id, entries] : setup.reference.parties.roster().accounts) {
    const Account* entry = in_force_on(entries, day);
    if (entry != nullptr && entry->category == Category::system_operator) found.push_back(id);
  }
  return found;
}

void MarketDay::list_nodes() {
  const bool on_schedules = setup.quantities == Quantities::schedule || setup.own != nullptr;
  std::vector<Node> registered = setup.reference.parties.nodes(day);
  nodes.reserve(registered.size() + (on_schedules ? published.curves().size() : 0));
  const auto add = [&](Node&& node, bool is_registered, const PriceCurve& curve) {
    NodeDay& added = nodes.emplace_back();
    added.node = std::move(node);
    added.account = index_of(added.node.account, is_registered && concerns(added.node.account));
    added.published = &curve;
    if (!added.node.region && curve.slots.any()) added.node.region = curve.region;
  };
  // Both lists are in order of name.
  auto next = registered.begin();
  for (const auto& [name, curve] : published.curves()) {
    for (; next != registered.end() && next->id < name; ++next) add(std::move(*next), true, PriceBoard::unpriced());
    if (next != registered.end() && next->id == name) {
      add(std::move(*next++), true, *curve);
    } else if (on_schedules) {
      // One that nobody registered stands as an account of its own name and, being no customer, keeps its injection.
      add({.id = name, .account = name, .kind = NodeKind::storage}, false, *curve);
    } else if (nonzero(curve->slots, curve->schedule).any()) {
      unregistered.push_back(name);
    }
  }
  for (; next != registered.end(); ++next) add(std::move(*next), true, PriceBoard::unpriced());
  for (NodeDay& at : nodes) {
    if (!at.node.region) at.node.region = region_of(at.node.offtake.empty() ? at.node.host : at.node.offtake);
  }
  if (on_schedules) return;
  auto owner = nodes.begin();
  for (const auto& [name, reading] : inputs.readings) {
    while (owner != nodes.end() && owner->node.id < name) ++owner;
    if (owner == nodes.end() || owner->node.id != name)
      note(Missing::owner, name, nonzero(reading.slots, reading.flow));
  }
}

/// Another's node matters if its quantity is taken from one of ours.
void MarketDay::mark_stand_ins() {
  const auto is_ours = [&](const std::string& id) {
    const NodeDay* at = node(id);
    return at != nullptr && concerns(at->node.account);
  };
  for (NodeDay& at : nodes) {
    at.stands_in = !concerns(at.node.account) && !is_ours(at.node.host) && !is_ours(at.node.offtake);
    if (at.stands_in) at.node.host = at.node.offtake = "";
  }
}

void MarketDay::check_nodes() {
  OrderedFinder find_prices(prices.curves());
  for (NodeDay& at : nodes) {
    const auto* curve = find_prices(at.node.id);
    at.prices = curve == nullptr ? &PriceBoard::unpriced() : *curve;
    if (at.stands_in) continue;
    if (!at.prices->slots.all()) note(Missing::price, at.node.id, ~at.prices->slots);
    if (separate_mindanao && !at.node.region) note(Missing::region, at.node.id, at.prices->slots);
    if (at.node.unmetered || at.reading->slots.all()) continue;
    const SlotSet unread = ~at.reading->slots;
    if (setup.quantities == Quantities::metered) note(Missing::reading, at.node.id, unread);
    note(Missing::estimate, at.node.id, unread & ~at.published->slots & at.prices->slots);
  }
}

void MarketDay::list_contracts() {
  std::set<std::pair<AccountIndex, SettlementRegion>> present;
  for (const NodeDay& at : nodes) {
    if (separate_mindanao) present.emplace(at.account, settlement_region(at.node.region));
  }
  for (const auto& [parties, legs] : inputs.contracts) {
    if (!concerns(parties.seller) && !concerns(parties.buyer)) continue;
    for (const auto& [at, declared] : legs) {
      const SettlementRegion region = separate_mindanao ? settlement_region(region_of(at.reference)) : 0;
      contracts.push_back({index_of(parties.seller), index_of(parties.buyer), &at, &declared,
                           &prices_for(at.reference, declared.slots), region});
      // Rules 10.5.1
      if (separate_mindanao && concerns(parties.buyer) && !present.contains({contracts.back().buyer, region})) {
        note(Missing::buyer_in_region, parties.buyer, declared.slots);
      }
    }
  }
}

/// A notice stands until it is ended. One of version 1 also ends with any later price that some node settles on.
void MarketDay::check_pricing_errors() {
  for (const auto& [id, notice] : setup.reference.orders.pricing_errors) {
    SlotSet awaiting = setup.reference.orders.unended(notice, day);
    for (auto at = nodes.begin(); at != nodes.end() && notice.version == 1 && awaiting.any(); ++at)
      awaiting &= ~published.at(at->node.id).events.written_after(notice.event);
    note(Missing::rerun, "pricing error " + id, awaiting);
  }
}

}  // namespace tuos
