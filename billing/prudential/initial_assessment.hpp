#pragma once

#include "billing/cash/books.hpp"

namespace tuos {

// A buyer must have security before it trades (Rules 3.15.2.1). With no history, its amount is the operator's
// projection (Rules 3.15.4), which the books cannot supply and so ask for.

/// The members with a customer's account that trade or have yet to begin, and are neither assessed nor exempt.
std::set<std::string> buyers_to_assess(const Books& books, Moment at);

/// The caution for giving a node to such a buyer that no run has billed yet, in a market that has been billed; or
/// nothing.
Message caution_first_trading(const Books& books, const Account& account, Moment at);

}  // namespace tuos
