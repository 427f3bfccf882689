#pragma once

#include "tests/laws/market_history.hpp"

// The laws of the books, as docs/rules.md states them. Each check adds to a count when it had something to show.

namespace tuos::testing {

using Shown = ByName<int>;

// billing_laws.cpp. These need a history that has ended.

/// Beside a history with no hold, and with the right member from the start.
void check_that_holds_only_delay(const MarketHistory& history, Shown& shown);
/// Beside a history with no exemption.
void check_that_nobody_is_paid_twice(MarketHistory& history, Shown& shown);
/// The maximum exposure that a member's bills alone give it for the next year.
Money exposure_by_bills(const Books& books, const std::string& member);

// moving_in_law.cpp

/// Beside an office that begins from this one's lines and balances.
void check_that_moving_in_loses_nothing(MarketHistory& history, Shown& shown);

// collection_laws.cpp

/// Follows a history step by step, for the laws about write-offs, members who pay in time, what goes back to a member,
/// and what the bank did.
class CollectionWatch {
 public:
  CollectionWatch(MarketHistory& history, Shown& shown) : history_(history), shown_(shown) {}

  void see(const Command& command, const Answer& answer, const LogView& before);
  /// Needs a history in which everything is settled.
  void check_that_nothing_is_left() const;

 private:
  void check_pools(const Ledger& ledger) const;
  void check_write_offs(const Ledger& ledger, const LogView& before) const;
  void check_paying_member(const Ledger& ledger) const;
  void check_outflow(const Command& command, const Ledger& ledger);
  void check_cover_of_next_bills();
  void check_that_it_can_be_recorded(const Command& command, const Message& refusal) const;

  MarketHistory& history_;
  Shown& shown_;
  /// What a refund with no caution left a member beyond its bills, and the periods that were then traded and unbilled.
  ByName<std::pair<Money, std::set<Period>>> cover_;
};

}  // namespace tuos::testing
