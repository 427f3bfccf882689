#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

// What looks like a slip in a row of the register. Each gives a caution, or nothing.

/// Any name in the column `member` becomes a member, and any in `account` an account.
FactCaution caution_if_new_member(const Account& account);

/// A control has no dates, and two approvers need two persons.
FactCaution caution_about_control(const Setting& setting, Date from);

/// A node with which a new buyer begins to trade before it is assessed.
FactCaution caution_if_unassessed(const NodeEntry& entry);

/// A node at a bus that is not known.
FactCaution caution_if_bus_unknown(const Node& node);

}  // namespace tuos
