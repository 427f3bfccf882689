#pragma once

#include "settlement/market_day.hpp"

// The steps by which a market day gets its quantities and the prices that settlement uses, in their order.

namespace tuos {

/// Finds each node's flow and its gross energy settlement quantity (Rules 3.13.6).
///
/// The flow is a notified correction (f), else the later of the node's own reading and its part of a shared meter (g).
/// Injection at a customer's node with no embedded generation is not accounted for (a). An embedded generator's
/// quantity is then taken from its host's (b, c), and a retail customer's from its off-take point's (d, e).
void find_quantities(MarketDay& market);

/// Price substitution and the secondary cap, worked out for prices that are not yet final. Both are known from the
/// operator's data and from press reports, and docs/prices.md has them.
void apply_price_measures(MarketDay& market);

/// Where the cap meets a generator's administered price, the lower holds.
void cap_administered_price(MarketDay& market, NodeDay& at, const SlotSet& slots);

/// How many earlier days the cap's trigger reads. Zero unless it is computed.
int cap_look_back_days(const Rulebook& rules, Date day);

/// The customers of a pricing zone all pay its nodes' prices weighted by scheduled load (Rules 3.2.3.2, 3.10.3).
void apply_zonal_prices(MarketDay& market);

/// A price ordered by the regulator comes before any other.
void apply_ordered_prices(MarketDay& market);

/// A retail customer with no published price of its own takes its off-take point's.
void apply_offtake_prices(MarketDay& market);

/// Prices the intervals under intervention or suspension by the administered price manual (APDM, Annex A to
/// DC2017-04-0006), and lists the exports. A price that is ordered, or published as administered, stands.
///
/// Each declared island is an area of its own, and the other administered nodes of a settlement region are one area.
/// Its generators are paid from their history. Its customers pay one price that covers those amounts, plus imports at
/// the reference node's price, less exports at the generators' weighted price (APDM 4.2.2, 4.2.5, 4.2.7).
void apply_administered_prices(MarketDay& market);

/// Nothing is netted (APDM 4.2.2.1): whatever withdraws pays the customers' price, a charging battery included. With no
/// quantity, a node is on the side of its kind.
SlotSet withdrawing_slots(const NodeDay& at);

/// A generator or storage node, and the intervals in which it needs an administered price.
struct PriceWanted {
  NodeDay* at = nullptr;
  SlotSet slots;
};

/// Gives each its prices weighted by its injection in the same interval of the latest similar days that were not
/// administered (APDM 4.2.1.1, 4.2.1.2). With no injection in those it is the price of the latest such interval with
/// injection, and failing that their simple mean (APDM 4.2.1.4). With no history at all it notes a gap.
void apply_historical_prices(MarketDay& market, const std::vector<PriceWanted>& wanted);

}  // namespace tuos
