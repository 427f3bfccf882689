#include "domain/register.hpp"

namespace tuos {

void Roster::add(const Account& account) {
  accounts[account.id][account.from] = account;
  members.insert(account.member);
}

void Roster::add(NodeEntry entry) {
  if (!entry.node.meter.empty()) ever_on_meter[entry.node.meter].insert(entry.node.id);
  NodeHistory& history = entry_in(nodes, entry.node.id);
  history.entries.push_back(std::move(entry));
}

void Roster::add(const CapacityList& list) {
  if (list.inactive) {
    whole_lists.insert(list.from);
    for (auto& entry : nodes) entry.second.capacities.erase(list.from);
  }
  for (const Capacity& capacity : list.resources) {
    nodes[capacity.node].capacities[capacity.from] = capacity;
    Date& since = listed_accounts.try_emplace(capacity.account, capacity.from).first->second;
    since = std::min(since, capacity.from);
  }
}

Date Roster::last_whole_list(Date day) const {
  const auto after = whole_lists.upper_bound(day);
  return after == whole_lists.begin() ? dawn : *std::prev(after);
}

const Node* Roster::NodeHistory::entry_on(Date day) const {
  const auto latest =
      std::find_if(entries.rbegin(), entries.rend(), [&](const NodeEntry& entry) { return entry.days.contains(day); });
  return latest == entries.rend() ? nullptr : &latest->node;
}

std::optional<Node> Roster::NodeHistory::on(Date day, Date lists_from) const {
  if (const Node* entry = entry_on(day)) {
    if (entry->kind == NodeKind::retired) return std::nullopt;
    return *entry;
  }
  const Capacity* listed = in_force_on(capacities, day);
  if (listed == nullptr || listed->from < lists_from) return std::nullopt;
  return Node{.id = listed->node, .account = listed->account, .kind = NodeKind::generator};
}

Roster& Register::changing_roster() {
  if (!changed_roster_) changed_roster_ = *given_roster_;
  return *changed_roster_;
}

std::optional<Account> Register::account(std::string_view id, Date day) const {
  if (const Account* entry = in_force_on(value_in(roster().accounts, id), day)) return *entry;
  const Date* since = find_in(roster().listed_accounts, id);
  if (since == nullptr || day < *since) return std::nullopt;
  const std::string name(id);
  return Account{.id = name, .name = name, .category = Category::generator, .member = name, .from = *since};
}

Party Register::holder(const std::string& id, Date day) const {
  const Account* entry = in_force_on(value_in(roster().accounts, id), day);
  return {id, entry != nullptr ? entry->member : id};
}

std::optional<Account> Register::account_of(const Party& party, DateRange days) const {
  for (Date day = days.to; day >= days.from; day = day - 1) {
    if (auto found = account(party.account, day); found && found->member == party.member) return found;
  }
  return account(party.account, days.to);
}

std::optional<Node> Register::node(std::string_view id, Date day) const {
  return value_in(roster().nodes, id).on(day, roster().last_whole_list(day));
}

std::vector<Node> Register::nodes(Date day) const {
  std::vector<Node> result;
  result.reserve(roster().nodes.size());
  const Date lists_from = roster().last_whole_list(day);
  for (const auto& [id, history] : roster().nodes) {
    if (auto found = history.on(day, lists_from)) result.push_back(std::move(*found));
  }
  return result;
}

std::optional<Capacity> Register::capacity(std::string_view node, Date day) const {
  const Capacity* listed = in_force_on(value_in(roster().nodes, node).capacities, day);
  if (listed == nullptr) return std::nullopt;
  return *listed;
}

bool Register::delisted(std::string_view node, Date day) const {
  const Roster::NodeHistory* history = find_in(roster().nodes, node);
  return history != nullptr && history->on(day, dawn) && !history->on(day, roster().last_whole_list(day));
}

std::vector<std::string> Register::listed_nodes(Date day) const {
  std::vector<std::string> result;
  const Date lists_from = roster().last_whole_list(day);
  for (const auto& [id, history] : roster().nodes) {
    if (history.entry_on(day) == nullptr && history.on(day, lists_from)) result.push_back(id);
  }
  return result;
}

std::vector<Account> Register::accounts(Date day) const {
  std::set<std::string> ids;
  for (const auto& entry : roster().accounts) ids.insert(entry.first);
  for (const auto& entry : roster().listed_accounts) ids.insert(entry.first);
  std::vector<Account> result;
  for (const std::string& id : ids) {
    if (auto found = account(id, day)) result.push_back(std::move(*found));
  }
  return result;
}

std::vector<Node> Register::nodes_on_meter(std::string_view meter, Date day) const {
  std::vector<Node> result;
  for (const std::string& id : value_in(roster().ever_on_meter, meter)) {
    if (auto found = node(id, day); found && found->meter == meter) result.push_back(std::move(*found));
  }
  return result;
}

std::vector<Node> Register::nodes_measured_by(std::string_view meter, Date day) const {
  std::vector<Node> result = nodes_on_meter(meter, day);
  if (!result.empty()) return result;
  if (auto itself = node(meter, day); itself && itself->meter.empty()) result.push_back(std::move(*itself));
  return result;
}

const MeteringPoint* Register::metering_point(std::string_view meter, Date day) const {
  const std::vector<MeteringPoint>& entries = value_in(roster().metering_points, meter);
  const auto latest = std::find_if(entries.rbegin(), entries.rend(),
                                   [&](const MeteringPoint& entry) { return entry.days.contains(day); });
  return latest == entries.rend() ? nullptr : &*latest;
}

const MeteringPoint* Register::metering_point_of(const Node& node, Date day) const {
  const bool is_anothers = node.meter.empty() && !nodes_on_meter(node.id, day).empty();
  return is_anothers ? nullptr : metering_point(meter_of(node), day);
}

std::vector<MeteringPoint> Register::metering_history(std::string_view meter) const {
  std::set<Date> starts;
  for (const MeteringPoint& entry : value_in(roster().metering_points, meter))
    starts.insert({entry.days.from, entry.days.to + 1});
  std::vector<MeteringPoint> found;
  const MeteringPoint* last = nullptr;
  for (const Date start : starts) {
    const MeteringPoint* entry = metering_point(meter, start);
    if (entry == last) continue;
    if (last != nullptr) found.back().days.to = start - 1;
    if (entry != nullptr) found.emplace_back(*entry).days.from = start;
    last = entry;
  }
  return found;
}

std::vector<Date> Register::meter_changes(std::string_view meter, DateRange days) const {
  std::set<Date> starts{days.from};
  for (const MeteringPoint& entry : value_in(roster().metering_points, meter))
    starts.insert({entry.days.from, entry.days.to + 1});
  std::set<std::string> seen = value_in(roster().ever_on_meter, meter);
  seen.emplace(meter);
  for (std::vector<std::string> waiting(seen.begin(), seen.end()); !waiting.empty();) {
    const std::vector<NodeEntry> entries = stretches(waiting.back(), days);
    waiting.pop_back();
    for (const NodeEntry& entry : entries) {
      starts.insert({entry.days.from, entry.days.to + 1});
      for (const auto& held : value_in(roster().accounts, entry.node.account)) starts.insert(held.first);
      for (const std::string& ahead : {entry.node.host, entry.node.offtake}) {
        if (!ahead.empty() && seen.insert(ahead).second) waiting.push_back(ahead);
      }
    }
  }
  return {starts.find(days.from), starts.upper_bound(days.to)};
}

std::optional<Power> Register::maximum_output(const Node& node, Date day) const {
  if (node.capacity) return node.capacity;
  const auto listed = capacity(node.id, day);
  return listed ? std::optional(listed->maximum) : std::nullopt;
}

const ContractTerms* Register::terms(const std::string& seller, const std::string& buyer, Date day) const {
  return in_force_on(value_in(terms_, std::pair(seller, buyer)), day);
}

bool Register::same_terms(const Register& other, Date day) const {
  const auto confirming = [day](const Register& parties) {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const auto& [pair, steps] : parties.terms_) {
      const ContractTerms* held = in_force_on(steps, day);
      if (held != nullptr && held->confirmation_required) pairs.push_back(pair);
    }
    return pairs;
  };
  return confirming(*this) == confirming(other);
}

bool Register::knows_account(std::string_view id) const {
  return roster().accounts.contains(id) || roster().listed_accounts.contains(id);
}

const Account* Register::account_entry(std::string_view id, Date from) const {
  return find_in(value_in(roster().accounts, id), from);
}

std::vector<const Node*> Register::entries_over(std::string_view id, DateRange days) const {
  const Roster::NodeHistory* history = find_in(roster().nodes, id);
  if (history == nullptr) return {nullptr};
  std::set<Date> starts{days.from};
  for (const NodeEntry& entry : history->entries) starts.insert({entry.days.from, entry.days.to + 1});
  std::vector<const Node*> result;
  for (const Date start : starts) {
    if (days.contains(start)) result.push_back(history->entry_on(start));
  }
  return result;
}

std::vector<NodeEntry> Register::stretches(std::string_view id, DateRange days) const {
  const Roster::NodeHistory& history = value_in(roster().nodes, id);
  std::set<Date> starts = roster().whole_lists;
  starts.insert({days.from, days.to + 1});
  for (const NodeEntry& entry : history.entries) starts.insert({entry.days.from, entry.days.to + 1});
  for (const auto& listed : history.capacities) starts.insert(listed.first);
  std::vector<NodeEntry> found;
  for (auto start = starts.find(days.from); *start <= days.to; ++start) {
    const auto node = history.on(*start, roster().last_whole_list(*start));
    if (!node) continue;
    if (found.empty() || found.back().node != *node || found.back().days.to + 1 != *start)
      found.push_back({*node, {.from = *start}});
    found.back().days.to = *std::next(start) - 1;
  }
  return found;
}

ByName<std::set<std::string>> Register::islands(Date day) const {
  ByName<std::set<std::string>> nodes;
  for (const IslandNode& each : island_nodes.on(day)) nodes[each.island].insert(each.node);
  return nodes;
}

bool Register::knows_island(const std::string& name) const {
  return std::ranges::any_of(island_nodes.all, [&](const auto& entry) { return entry.first.first == name; });
}

ByName<std::string> Register::member_names() const {
  ByName<std::string> names;
  for (const auto& [id, entries] : roster().accounts) {
    for (const auto& [from, account] : entries) {
      if (account.member == id || !names.contains(account.member)) names[account.member] = account.name;
    }
  }
  return names;
}

}  // namespace tuos
