#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

// What looks like a slip in a row of the register or the orders. Each gives a caution, or nothing.

/// A row replaces all of its entry, so a column that it lacks or leaves blank loses the value that it had.
FactCaution caution_if_clearing(const Row& row, const Account& account);
FactCaution caution_if_clearing(const Row& row, const NodeEntry& entry);

/// Any name in the column `member` becomes a member, and any in `account` an account.
FactCaution caution_if_new_member(const Account& account);

/// A charge replaces the one with its id, even one that was billed in another period or to another account.
FactCaution caution_if_moving(const OtherCharge& charge);

/// A control has no dates, and two approvers need two persons.
FactCaution caution_about_control(const Setting& setting, Date from);

/// A node with which a new buyer begins to trade before it is assessed.
FactCaution caution_if_unassessed(const NodeEntry& entry);

/// A node at a bus that is not known.
FactCaution caution_if_bus_unknown(const Node& node);

}  // namespace tuos
