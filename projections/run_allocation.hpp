#pragma once

#include "billing/tax/allocation.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// The buyer-seller allocation of an issued run, from its period's statements and register alone. That of an adjustment
/// is the period's allocation after it less all that the runs before it allocated.
class RunAllocation {
 public:
  RunAllocation(const LogView& view, const RunId& id);

  /// By counterparty, leaving out those with nothing.
  ByParty<Trades> trades_of(const Party& party) const;
  /// That of the whole period, as the run left it.
  const Allocation& whole() const { return stages_.back().allocation; }

  /// The days in which its counterparties traded, those of the periods that it releases included.
  DateRange days() const;

 private:
  /// The period as one run left it.
  struct Stage {
    LogView then;
    Allocation allocation;
  };

  Period period_;
  Lines opening_;
  std::vector<Stage> stages_;
};

}  // namespace tuos
