#pragma once

#include "domain/day_inputs.hpp"
#include "domain/public_lists.hpp"
#include "events/event.hpp"

// Small events about a trading day: offers, a buyer's replies to declarations, and the review of must-run lists.

namespace tuos {

/// A revision has its trading day. A standing offer has none.
Event to_event(const Offer& offer);
Offer read_offer(const Event& event);

/// A `confirmation` or a `nullification`, in reply to the submission of a batch.
Event reply_event(EventType type, const ContractParties& parties, Date day, Position batch);
Position replied_batch(const Event& reply);
/// The pair of a reply, a declaration or a contract.
ContractParties parties_of(const Event& event);

/// A `must_run_contest` or a `must_run_ruling`.
Event review_event(EventType type, const std::string& node, Date day);

/// One day's whole list, which replaces any earlier one.
Event to_event(const std::vector<ReserveCapacity>& list, Date day);
std::vector<ReserveCapacity> read_reserve_capacities(const Event& event);

}  // namespace tuos
