#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "domain/contact.hpp"
#include "domain/date.hpp"
#include "domain/lazy.hpp"
#include "domain/names.hpp"
#include "domain/offer.hpp"
#include "domain/party.hpp"
#include "domain/provenance.hpp"
#include "domain/tax_records.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The reserved account of the market operator.
constexpr const char* operator_account = "OPERATOR";
inline Party operator_party() { return {operator_account, operator_account}; }

enum class Region : std::uint8_t { luzon, visayas, mindanao };
constexpr auto names_of(Region /*tag*/) { return name_list("LUZON", "VISAYAS", "MINDANAO"); }

enum class Category : std::uint8_t { generator, customer, system_operator };
constexpr auto names_of(Category /*tag*/) { return name_list("generator", "customer", "system-operator"); }

/// `retired` takes a node out of the market for the days of its entry.
enum class NodeKind : std::uint8_t { generator, customer, storage, retired };
constexpr auto names_of(NodeKind /*tag*/) { return name_list("generator", "customer", "storage", "retired"); }

/// The classes of plant that take any price, in the order in which they are curtailed (Rules 3.6.1.8).
enum class PriceTaker : std::uint8_t { non_scheduled, priority, must_dispatch };
constexpr auto names_of(PriceTaker /*tag*/) { return name_list("non-scheduled", "priority", "must-dispatch"); }

/// A billing ID, from one day until the day of its next entry. Its member pays for it (Rules 2.4).
struct Account {
  std::string id;
  std::string name;
  Category category = Category::customer;
  std::string member;
  bool withholding_agent = false;
  bool tax_holiday = false;
  bool non_vatable = false;
  bool zero_rated = false;
  Date from = dawn;
  std::string indirect_member;  ///< Whose account it is, if the member only stands for it.

  bool operator==(const Account&) const = default;
};

/// What a market trading node is, and whose (Rules 3.2.2).
struct Node {
  std::string id;
  std::string account;
  NodeKind kind = NodeKind::generator;
  std::optional<Region> region;
  bool embedded_generation = false;
  std::string zone;        ///< A customer pricing zone (Rules 3.2.3).
  std::string meter;       ///< Nodes with the same meter share it (Rules 3.13.6(g)).
  std::string host;        ///< The customer's node at which an embedded generator is mirrored (Rules 3.13.6(b), (c)).
  std::string offtake;     ///< The grid off-take point that a retail customer is behind (Rules 3.13.6(d), (e)).
  bool unmetered = false;  ///< It has no flow of its own, only what is mirrored at it.
  bool meter_reversed = false;  ///< Its uploads have delivered and received the other way round.
  std::optional<Power> capacity;
  /// These two are for dispatch. No amount depends on them.
  std::string bus;
  std::optional<PriceTaker> price_taker;

  bool operator==(const Node&) const = default;
};

struct NodeEntry {
  Node node;
  DateRange days;

  bool operator==(const NodeEntry&) const = default;
};

/// The name of the node's meter: the one in its entry, or else its own.
inline const std::string& meter_of(const Node& node) { return node.meter.empty() ? node.id : node.meter; }

/// How a missing reading is estimated (Rules 4.9).
enum class Substitute : std::uint8_t { schedule, interpolate, previous_week };
constexpr auto names_of(Substitute /*tag*/) { return name_list("schedule", "interpolate", "previous-week"); }

/// An entry of the metering register (Rules 4.8.2.1, Appendix B1). It replaces earlier entries on the days it covers.
struct MeteringPoint {
  std::string meter;
  std::string provider;          ///< The metering services provider that is responsible for it.
  std::string network_provider;  ///< The network service provider that is associated with it.
  std::string site;
  std::optional<Substitute> substitution;  ///< The method that was agreed, if any.
  DateRange days;

  bool operator==(const MeteringPoint&) const = default;
};

/// A generating resource in the operator's capacity list of one day.
struct Capacity {
  std::string node;
  std::string account;
  Power maximum;
  Date from;

  bool operator==(const Capacity&) const = default;
};

/// The resources that one file lists for one day.
struct CapacityList {
  Date from;
  std::vector<Capacity> resources;
  /// Only a whole list has this section. Such a list retires whatever is not among its `resources`.
  std::optional<std::vector<std::string>> inactive;
};

/// An interconnection, with the reference node on each side (APDM 4.2.5). Its flow is positive from `from` to `to`.
struct Link {
  std::string id;
  Region from = Region::luzon;
  Region to = Region::luzon;
  std::string from_node;
  std::string to_node;
  DateRange days;

  bool operator==(const Link&) const = default;
};

struct IslandNode {
  std::string island;
  std::string node;
  DateRange days;

  bool operator==(const IslandNode&) const = default;
};

/// A node that is registered to provide one category of reserve (Rules 2.3.5.1).
struct Provider {
  std::string node;
  ReserveCategory category = ReserveCategory::regulation_up;
  DateRange days;

  bool operator==(const Provider&) const = default;
};

/// The value of a step function on `day`: that of the latest key not after it, or null.
template <class T>
const T* in_force_on(const std::map<Date, T>& steps, Date day) {
  const auto after = steps.upper_bound(day);
  return after == steps.begin() ? nullptr : &std::prev(after)->second;
}

/// Entries that each hold on their own days, up to the first day of the next with the same key.
template <class Key, class Entry>
struct DatedEntries {
  void add(const Key& key, const Entry& entry) { all[key][entry.days.from] = entry; }
  /// The entry that starts on exactly this day, or null.
  const Entry* starting(const Key& key, Date from) const { return find_in(value_in(all, key), from); }
  /// In order of key.
  std::vector<Entry> on(Date day) const {
    std::vector<Entry> found;
    for (const auto& entry : all) {
      const Entry* latest = in_force_on(entry.second, day);
      if (latest != nullptr && latest->days.contains(day)) found.push_back(*latest);
    }
    return found;
  }

  std::map<Key, std::map<Date, Entry>> all;
};

/// Whether a buyer must confirm a seller's declarations, from one day until the day of the pair's next terms.
struct ContractTerms {
  std::string seller;
  std::string buyer;
  bool confirmation_required = false;
  Date from = dawn;

  bool operator==(const ContractTerms&) const = default;
};

/// All that was ever entered of accounts and nodes: the large part of a register.
struct Roster {
  struct NodeHistory {
    std::vector<NodeEntry> entries;
    std::map<Date, Capacity> capacities;

    const Node* entry_on(Date day) const;
    /// Capacity lists from before `lists_from` register nothing.
    std::optional<Node> on(Date day, Date lists_from) const;
    bool operator==(const NodeHistory&) const = default;
  };

  void add(const Account& account);
  void add(NodeEntry entry);
  void add(const CapacityList& list);
  /// The day of the latest whole capacity list up to this one, or `dawn`.
  Date last_whole_list(Date day) const;

  ByName<std::map<Date, Account>> accounts;
  ByName<Date> listed_accounts;
  std::set<Date> whole_lists;
  std::set<std::string, std::less<>> members;
  ByName<NodeHistory> nodes;
  ByName<std::set<std::string>> ever_on_meter;
  ByName<std::vector<MeteringPoint>> metering_points;
};

/// Who is who on any trading day.
///
/// A node entry replaces earlier entries on the days it covers. Where no entry covers a day, the latest capacity list
/// that names the node makes it a generator of the listed account, and makes that account known, until the day of a
/// whole list that does not have it among its resources.
class Register {
 public:
  Register() = default;
  /// The roster is not made until a question needs it, and copies share it. So whatever it is made from must outlive
  /// them.
  explicit Register(Lazy<Roster> roster) : given_roster_(std::move(roster)) {}

  const Roster& roster() const { return changed_roster_ ? *changed_roster_ : *given_roster_; }
  /// Its own copy.
  Roster& changing_roster();

  void add(const Account& account) { changing_roster().add(account); }
  void add(NodeEntry entry) { changing_roster().add(std::move(entry)); }
  void add(const CapacityList& list) { changing_roster().add(list); }
  void add(const Link& link) { links.add(link.id, link); }
  void add(const IslandNode& member) { island_nodes.add({member.island, member.node}, member); }
  void add(const Provider& provider) { providers.add({provider.node, provider.category}, provider); }
  void add(const WithholdingRates& rates) { withholding[rates.member][rates.from] = rates; }
  void add(const ContractTerms& terms) { terms_[{terms.seller, terms.buyer}][terms.from] = terms; }

  /// In order of name.
  std::vector<Account> accounts(Date day) const;
  std::vector<Node> nodes_on_meter(std::string_view meter, Date day) const;
  /// The nodes that a meter reads: those that name it, or else the node of that name if it names none.
  std::vector<Node> nodes_measured_by(std::string_view meter, Date day) const;
  /// The metering register's entry in force, or null.
  const MeteringPoint* metering_point(std::string_view meter, Date day) const;
  /// The same for the meter that reads a node.
  const MeteringPoint* metering_point_of(const Node& node, Date day) const;
  /// The meter's entries in order, each cut to a stretch of days on which it is in force.
  std::vector<MeteringPoint> metering_history(std::string_view meter) const;
  /// In order, the first of each stretch of these days in which the meter's entry, its nodes, the nodes that those
  /// lie behind, and the accounts of them all stay the same.
  std::vector<Date> meter_changes(std::string_view meter, DateRange days) const;
  /// The capacity in the node's entry, or else in the latest capacity list.
  std::optional<Power> maximum_output(const Node& node, Date day) const;
  /// The terms in force, or null.
  const ContractTerms* terms(const std::string& seller, const std::string& buyer, Date day) const;
  /// Whether the same pairs need confirmation on the day in both registers.
  bool same_terms(const Register& other, Date day) const;

  std::optional<Account> account(std::string_view id, Date day) const;
  /// The account with its member on the day. One that is not registered, such as the operator's, is its own member.
  Party holder(const std::string& id, Date day) const;
  /// The account as it was on the last of these days on which the party's member held it, or else on the last of all.
  std::optional<Account> account_of(const Party& party, DateRange days) const;
  std::optional<Node> node(std::string_view id, Date day) const;
  /// In order of name.
  std::vector<Node> nodes(Date day) const;
  std::optional<Capacity> capacity(std::string_view node, Date day) const;
  /// Whether a capacity list registered the node, a later one has retired it, and no entry covers the day.
  bool delisted(std::string_view node, Date day) const;
  /// The nodes that are registered on the day only because a capacity list names them, in order.
  std::vector<std::string> listed_nodes(Date day) const;

  /// Whether the name is registered for any day at all.
  bool knows_account(std::string_view id) const;
  bool knows_member(std::string_view id) const { return roster().members.contains(id) || is_listed_account(id); }
  bool is_listed_account(std::string_view id) const { return roster().listed_accounts.contains(id); }
  bool knows_node(std::string_view id) const { return roster().nodes.contains(id); }

  /// The account's entry that starts on exactly this day, or null.
  const Account* account_entry(std::string_view id, Date from) const;
  /// What node entries say on the days given: one item for each stretch of them, null where none covers it.
  std::vector<const Node*> entries_over(std::string_view id, DateRange days) const;

  /// The node on the days given, in order: an entry for each stretch of them in which it is registered and the same.
  std::vector<NodeEntry> stretches(std::string_view id, DateRange days) const;

  /// What a member is called: the name of the account with its id, or else of its first. By member.
  ByName<std::string> member_names() const;
  /// Each island's nodes on a day.
  ByName<std::set<std::string>> islands(Date day) const;
  bool knows_island(const std::string& name) const;

  DatedEntries<std::string, Link> links;
  DatedEntries<std::pair<std::string, std::string>, IslandNode> island_nodes;
  DatedEntries<std::pair<std::string, ReserveCategory>, Provider> providers;
  ByName<std::map<Date, WithholdingRates>> withholding;  ///< By member.
  ByName<Recorded<Contact>> contacts;

 private:
  Lazy<Roster> given_roster_;
  std::optional<Roster> changed_roster_;
  std::map<std::pair<std::string, std::string>, std::map<Date, ContractTerms>> terms_;
};

}  // namespace tuos
