#pragma once

#include "settlement/market_day.hpp"

namespace tuos {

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

}  // namespace tuos
