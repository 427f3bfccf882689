#pragma once

#include "projections/treasury.hpp"
#include "tools/app/gate/session.hpp"

namespace tuos::testing {

/// One thing that an operator enters.
struct Entry {
  enum class Kind : std::uint8_t {
    // Facts
    receipt,
    security,
    rate,
    holiday,
    // Acts
    projection,
    run,
    reversal,
    funds,
    drawdown,
    restoration,
    refund,
    deferral,
    hold,
    release,
    waiver,
    write_off,
    payout,
    payout_return,
    suspension,
    revocation,
    notices
  };

  Kind kind = Kind::receipt;
  Moment at;
  std::string member;
  std::string reference;
  Money amount;
  Moment time;  ///< When a receipt came or a bill or a first instalment is due, or the day of another fact.
  RunId run;
  ByName<Money> bills;    ///< Of a run. They add up to zero.
  std::size_t about = 0;  ///< The number of the entry of its run, or of the payout that is returned.

  bool is_fact() const { return kind <= Kind::holiday; }
};

/// Where a history's bills come from.
enum class Bills : std::uint8_t {
  settled,   ///< Other charges are imported, and the operation settles and issues them, with the timetable's due times.
  invented,  ///< Statements are made up, with any due time and with Mindanao apart, and pass the write gate.
  with_options  ///< The same with fees, VAT, held amounts and a reserve market, and with the options of collection on.
};

// All that a history writes goes through these, which call what the commands call. Each throws what those throw.

void import_text(const Session& session, const std::string& csv);
/// An act on a run needs `run` filled in, and the return of a payout its `reference`.
void perform(const Session& session, const Entry& entry, Bills bills);
void perform_voiding(const Session& session, const std::vector<Position>& events);

}  // namespace tuos::testing
