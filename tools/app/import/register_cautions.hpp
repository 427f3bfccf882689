#pragma once

#include <unordered_map>

#include "tools/app/import/file_kind.hpp"

namespace tuos {

// What looks like a slip in a row of the register. Each gives a caution, or nothing.

/// Names by what is left of them in lower case, whole or with any one letter dropped. Two that are a slip apart have
/// some of that in common.
class Lookalikes {
 public:
  explicit Lookalikes(const std::vector<Account>& accounts);

  /// The first member or account that is so alike, or null.
  const std::string* of(const std::string& name, bool (*alike)(const std::string&, const std::string&)) const;
  bool empty() const { return names_.empty(); }

 private:
  std::vector<std::string> names_;
  std::unordered_multimap<std::string, std::size_t> by_remains_;
};

/// The cautions that look at the whole register or the books, which they do once for a file.
class RegisterCautions {
 public:
  /// Any name in the column `member` becomes a member, and any in `account` an account.
  Message if_new_member(const Account& account, const ImportContext& context);

  /// A node with which a new buyer begins to trade before it is assessed.
  Message if_unassessed(const NodeEntry& entry, const ImportContext& context);

 private:
  std::optional<Lookalikes> before_;
  std::optional<Lookalikes> after_;
  std::optional<Books> books_;
  std::map<std::pair<std::string, Date>, Message> first_trading_;  ///< By an account's entry.
};

/// A control has no dates, and two approvers need two persons.
FactCaution caution_about_control(const Setting& setting, Date from);

/// A node at a bus that is not known.
FactCaution caution_if_bus_unknown(const Node& node);

}  // namespace tuos
