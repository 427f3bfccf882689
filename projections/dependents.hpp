#pragma once

#include "domain/message.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// A later act that means nothing without an event.
struct Dependent {
  Position event = 0;
  Position rests_on = 0;
  std::string name;  ///< Such as "the payout to GEN".
  Message answer;    ///< What to do instead, if the act really happened.
};

/// The acts in force that are built on any of these events and are not among them, the latest first. They must be
/// voided first, or with them. What merely follows from an event, as a payout does from a receipt, is not listed.
std::vector<Dependent> dependents_of(const LogView& now, const std::vector<Event>& targets);

}  // namespace tuos
