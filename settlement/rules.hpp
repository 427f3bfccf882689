#pragma once

#include "settlement/day_book.hpp"

// Every rule that posts amounts. Each has a file of its own; docs/rules.md sets out the formulas and assumptions.

namespace tuos {

/// Price times settlement quantity at each of an account's nodes (Rules 3.13.7.1(a)).
void post_energy(MarketDay& market, DayBook& book);
/// Reference price times contract quantity, from the seller to the buyer (Rules 3.13.7.1(b), 3.13.1.2).
void post_contracts(MarketDay& market, DayBook& book);
/// For information, on contracts that name the buyer's node (Rules 3.13.7.2).
void post_line_rental_memo(MarketDay& market, DayBook& book);
/// What loads outside an administered area pay for its exports beyond their own prices (APDM 4.2.5.2(c)).
void post_administered_differential(MarketDay& market, DayBook& book);
/// Flows each interval's surplus or deficit back (Rules 3.13.12). It comes after the rules that feed the surplus.
void post_surplus(MarketDay& market, DayBook& book);
/// The same for accounts on their own: the surplus of the public schedules, shared as if no other had a contract.
void post_surplus_estimate(MarketDay& market, DayBook& book);
/// For accounts on their own: their parts of the published amounts that a hold can take, and then of those that orders
/// leave to be borne.
void post_published_shares(MarketDay& market, DayBook& book);
void post_published_balances(MarketDay& market, DayBook& book);

/// Reserve, and its recovery from the System Operator (Rules 3.13.5, 3.13.8, 3.13.9).
void post_reserves(MarketDay& market, DayBook& book);
/// Takes back what was paid for reserve that was not delivered, and lowers the recovery (Rules 3.8.7).
void post_reserve_deductions(MarketDay& market, DayBook& book);
/// The reserve market's own fee.
void post_reserve_fee(MarketDay& market, DayBook& book);
/// To the holder, from the System Operator (Rules 3.13.10, 3.13.3.2(d)).
void post_transmission_rights(MarketDay& market, DayBook& book);
/// The claims billed in the period, on its first day, and their recovery from customers (APDM 4.2.3).
void post_compensation(MarketDay& market, DayBook& book);
/// Rules 3.13.11.1.
void post_other_charges(MarketDay& market, DayBook& book);
/// On generators' injection (Rules 2.10). The operator's side is added when the period is closed.
void post_market_fee(MarketDay& market, DayBook& book);

/// Rules 2.10.4.
void post_other_fees(MarketDay& market, DayBook& book);

/// The regulator's exemptions from a re-price and its holds. They come after all the rules whose terms they take.
void post_orders(MarketDay& market, DayBook& book);
/// What is released or cancelled in the period, on its first day.
void post_releases(MarketDay& market, DayBook& book);
/// How it does so: a part of what the statements in force hold, to the members from which they hold it.
void release_what_was_billed(MarketDay& market, DayBook& book);
/// What exemptions pay for a node's quantity in some intervals.
Exact exemption_of(const MarketDay& market, const NodeDay& at, const SlotSet& slots, Gaps& gaps);

/// Energy net of contracts at hourly prices, line rental, and the surplus that they leave (DC2016-10-0014).
void post_hourly_energy(MarketDay& market, DayBook& book);
/// The hour's mean reserve schedule at the weighted price, recovered by withdrawal (DC2016-10-0014).
void post_hourly_reserves(MarketDay& market, DayBook& book);

/// The hour's quantity at the hour's prices (DC2016-10-0014, 3.13.12).
void post_hourly_transmission_rights(MarketDay& market, DayBook& book);

/// The rules of a rulebook, in the order in which they apply.
std::vector<PostRule> rules_of(RulebookName name);
/// Those of a day's rulebook that belong to the market that is being settled.
std::vector<PostRule> rules_for(const MarketDay& market);

/// The account that bears reserves and transmission rights. Notes a gap in these slots unless there is exactly one.
AccountIndex system_operator_of(MarketDay& market, const SlotSet& slots);

}  // namespace tuos
