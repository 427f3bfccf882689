#pragma once

#include "billing/cash/ledger.hpp"

namespace tuos {

// What the books allow. `before` is the books on which an act is decided, and `after` their cash records with it.
// Each `require` throws a Refusal that says what to do.

/// The run must be a final or an adjustment, in force and issued by then.
void require_billed(const Books& books, const RunId& run, Moment at);

/// No act of the event's kind may pass its limit by more than it did before. So the limit holds for all of them
/// together, in whatever order they are entered or dated. An event that has no limit passes.
void require_within_limit(const Books& before, const CashRecords& after, Position event, Moment at);

/// The most that a waiver or a write-off could give up at a time.
Money most_relief(const Books& books, LimitedAct::Kind kind, const RunId& run, const std::string& member, Moment at);

/// No period may be left further short of money that it has paid to its creditors. What went back to the member itself
/// is simply owed back.
void require_still_covered(const Books& before, const CashRecords& after, Moment at);

/// The principal that a member owes on a run at a time, which a deferral would spread.
Money deferrable(const Books& books, const RunId& run, const std::string& member, Moment at);
void require_deferrable(const Books& before, const Deferral& deferral, Moment at);

/// The payout must be in force and made by then, and the return must be of all of it.
void require_returnable(const Books& before, const PayoutReturn& returned, Moment at);

/// The return of the refund with this reference, whether of a prepayment or of cash security. Empty if there is none.
std::optional<RefundReturn> return_of_refund(const CashRecords& cash, const std::string& reference);
void require_returnable(const Books& before, const RefundReturn& returned, Moment at);

}  // namespace tuos
