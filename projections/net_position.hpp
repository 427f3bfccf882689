#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// Where a member stands as a run is issued. A positive amount is in its favour.
struct NetPosition {
  Money run;   ///< All its statements of the run.
  Money owes;  ///< On earlier runs, with the default interest that has run.
  Money prepaid;
  Money owed;    ///< On earlier runs, and not yet paid out.
  Money to_pay;  ///< What is left to pay on this run, after its prepayment and any set-off.

  Money net() const { return run + owes + prepaid + owed; }
};

/// By member. `then` is the log that the run was decided on. A preliminary is taken as if it were the final.
ByName<NetPosition> net_positions(const LogView& then, const Run& run);

}  // namespace tuos
