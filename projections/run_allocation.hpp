#pragma once

#include <optional>

#include "billing/tax/allocation.hpp"
#include "projections/snapshot.hpp"

namespace tuos {

/// The buyer-seller allocation of an issued run, from its statements alone. That of an adjustment is the period's
/// allocation after it less the one before.
class RunAllocation {
 public:
  RunAllocation(const Snapshot& snapshot, const RunId& id);

  /// By counterparty, leaving out those with nothing.
  ByName<Trades> trades_of(const std::string& account) const;

 private:
  std::optional<Allocation> after_;
  std::optional<Allocation> before_;
};

}  // namespace tuos
