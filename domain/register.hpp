#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domain/date.hpp"
#include "domain/names.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The reserved account of the market operator.
constexpr const char* operator_account = "OPERATOR";

enum class Region : std::uint8_t { luzon, visayas, mindanao };
constexpr auto names_of(Region /*tag*/) { return name_list("LUZON", "VISAYAS", "MINDANAO"); }

enum class Category : std::uint8_t { generator, customer, system_operator };
constexpr auto names_of(Category /*tag*/) { return name_list("generator", "customer", "system-operator"); }

/// `retired` takes a node out of the market for the days of its entry.
enum class NodeKind : std::uint8_t { generator, customer, storage, retired };
constexpr auto names_of(NodeKind /*tag*/) { return name_list("generator", "customer", "storage", "retired"); }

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

  bool operator==(const Account&) const = default;
};

/// What a market trading node is, and whose (Rules 3.2.2).
struct Node {
  std::string id;
  std::string account;
  NodeKind kind = NodeKind::generator;
  std::optional<Region> region;
  bool embedded_generation = false;
  std::string zone;
  std::string meter;

  bool operator==(const Node&) const = default;
};

struct NodeEntry {
  Node node;
  DateRange days;

  bool operator==(const NodeEntry&) const = default;
};

/// A generating resource in the operator's capacity list of one day.
struct Capacity {
  std::string node;
  std::string account;
  Power maximum;
  Date from;

  bool operator==(const Capacity&) const = default;
};

/// Who is who on any trading day.
///
/// A node entry replaces earlier entries on the days it covers. Where no entry covers a day, the latest capacity list
/// that names the node makes it a generator of the listed account, and makes that account known.
class Register {
 public:
  void add(const Account& account);
  void add(const NodeEntry& entry);
  void add(const Capacity& capacity);

  std::optional<Account> account(std::string_view id, Date day) const;
  std::optional<Node> node(std::string_view id, Date day) const;
  /// In order of name.
  std::vector<Node> nodes(Date day) const;
  std::optional<Capacity> capacity(std::string_view node, Date day) const;

  /// Whether the name is registered for any day at all.
  bool knows_account(std::string_view id) const;
  bool knows_node(std::string_view id) const { return nodes_.contains(id); }

  /// The account's entry that starts on exactly this day, or null.
  const Account* account_entry(std::string_view id, Date from) const;
  /// What node entries say on the days given: one item for each stretch of them, null where none covers it.
  std::vector<const Node*> entries_over(std::string_view id, DateRange days) const;

 private:
  struct NodeHistory {
    std::vector<NodeEntry> entries;
    std::map<Date, Capacity> capacities;

    const Node* entry_on(Date day) const;
    std::optional<Node> on(Date day) const;
  };

  ByName<std::map<Date, Account>> accounts_;
  ByName<Date> listed_accounts_;
  ByName<NodeHistory> nodes_;
};

/// The value of a step function on `day`: that of the latest key not after it, or null.
template <class T>
const T* in_force_on(const std::map<Date, T>& steps, Date day) {
  const auto after = steps.upper_bound(day);
  return after == steps.begin() ? nullptr : &std::prev(after)->second;
}

}  // namespace tuos
