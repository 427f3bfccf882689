#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// A payout whose payment list is not recorded as sent to the bank.
struct UnsentList {
  Position batch = 0;
  RunId run;
  Moment at;
  Money amount;
};

/// In order. The calculations that had no such record are taken to have sent theirs, and so is a list of which the bank
/// has paid or returned a line.
std::vector<UnsentList> unsent_lists(const LogView& now);

}  // namespace tuos
