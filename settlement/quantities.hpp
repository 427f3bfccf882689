#pragma once

#include "settlement/market_day.hpp"

namespace tuos {

/// Finds each node's flow and its gross energy settlement quantity (Rules 3.13.6).
///
/// The flow is a notified correction (f), else the later of the node's own reading and its part of a shared meter (g).
/// Injection at a customer's node with no embedded generation is not accounted for (a). An embedded generator's
/// quantity is then taken from its host's (b, c), and a retail customer's from its off-take point's (d, e).
void find_quantities(MarketDay& market);

}  // namespace tuos
