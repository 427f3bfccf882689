#pragma once

#include <cstdint>

// The columns of the catalogue of event types. Whoever acts on a column switches over it with no default.

namespace tuos::trait {

/// What an event is folded into.
enum class Family : std::uint8_t {
  day,        ///< A trading day's inputs to settlement.
  aside,      ///< Market data that no amount depends on.
  roster,     ///< Accounts and nodes, which are read only when they are asked for.
  reference,  ///< The rest of the register, the rulebook, the orders and what documents print.
  billing,    ///< Runs and their disputes.
  cash,       ///< The records of cash, security and notices.
  network,    ///< The market network model, which only the dispatch reads.
  control,    ///< Tokens, who proposed, approved and overrode, and what was sent to whom.
  bank,       ///< The bank's statements, their matches, and the journals of closed months. The ledger reads none.
  tax,        ///< Withholding certificates, which are read by period or by number.
  voiding,
};

/// Whether it carries interval values, in a block with a `SeriesShape`.
enum class Form : std::uint8_t { body, series };

/// Bulk events come by the hundred each month, so they are held as records and not as events.
enum class Volume : std::uint8_t { sparse, bulk };

/// An act is something that the operator decided. Where two persons are required, it takes both to void one.
enum class Nature : std::uint8_t { fact, act };

/// Who may see it, besides the operator and the auditor (Rules 4.8.3, 5.3).
enum class Audience : std::uint8_t {
  staff,
  everyone,
  metered_node,    ///< Those with a right to the readings of the node that is its subject.
  meter,           ///< Those with a right to the data of the meter that is its subject.
  node,            ///< The member of the node that is its subject.
  account,         ///< The member of the account that is its subject.
  pair,            ///< The members of its seller and its buyer.
  member,          ///< The member that is its subject.
  member_in_body,  ///< The member that its body names.
  disputant,       ///< The member whose statement is disputed.
  its_target,      ///< Whoever sees what it voids. For a run, that is every member.
};

enum class Voidable : std::uint8_t {
  yes,
  until_final,     ///< Until the must-run list is final (Rules 3.14.8.3).
  until_executed,  ///< Until the proposed step is carried out.
  with_its_run,
  with_its_batch,
  by_revocation,  ///< Never: a token is revoked, and another is made.
  by_proposing,   ///< Never: the step that it ended is proposed again.
  by_entering,    ///< Never: what it voided is entered again.
  never,          ///< What was sent cannot be called back.
};

/// What can rest on it, and must be voided first or with it.
enum class Bears : std::uint8_t {
  nothing,
  run_acts,          ///< Later adjustments, disputes, and each cash event whose body names the run.
  opening_acts,      ///< The same, and the period's opening balances.
  reversals,         ///< A receipt's reversal, and a later receipt under the reversed reference.
  returns,           ///< The return of the payout.
  moves,             ///< The security's moves.
  later_moves,       ///< The other moves of the security that it moved.
  later_notices,     ///< Notices that follow from it, extensions, and a late receipt.
  dispute_outcomes,  ///< The dispute's later steps and adjustments.
  releases,
  claim_steps,
  matches,     ///< Those of a bank's entry, or of the balance that a statement brings forward.
  its_record,  ///< What a match made from its entry.
  later_closes,
};

/// Whether a second person must approve it, where two are required.
enum class Persons : std::uint8_t {
  one,               ///< Not by its type. Its effect may still call for two.
  one_for_the_bank,  ///< Never, whatever its effect: it says what the bank's statement shows.
  two_by_reference,  ///< Always, as a step that is named after its reference.
  two_by_cycle,      ///< Always, as a step that is named after its run's period and market.
  two_by_subject,    ///< Always, as a step that is named after its subject.
  two_for_opening,   ///< Always, as the one step of entering opening history.
  two_if_binding,    ///< For a final or an adjustment.
  two_if_refund,     ///< For a refund of security.
  two_if_operator,   ///< For an operator's token, with which one person could pass for two.
  two_if_act,        ///< For the voiding of an act.
  two_if_weaker,     ///< If it, or its voiding, weakens the controls.
};

/// How far its effect on amounts and on the books can go. Work that lies outside need not be done again.
enum class Reach : std::uint8_t {
  nothing,
  its_day,
  from_its_day,
  its_intervals,        ///< And those of the earlier events with its subject, which it replaces.
  from_first_interval,  ///< Likewise.
  from_its_period,      ///< Likewise.
  its_claim,            ///< From the first interval of any step of its claim.
  rules,                ///< Amounts from its day, and all the books.
  calendar,             ///< From its day, the amounts that count working days; and all the books.
  later_books,
  all_books,
};

/// The tables of tuos_views in which it gives rows.
enum class Shown : std::uint8_t { no, runs, lines, disputes, openings, notices, voidings, cash, acts, cash_and_acts };

/// What the books must allow before it is recorded, and again when it is replayed.
enum class Limit : std::uint8_t {
  none = 1,       ///< Zero is a row that ends too soon.
  amount,         ///< Its amount is within the room that the ledger finds for it.
  amount_on_run,  ///< The same, and the run that its body names is binding and was issued by then.
  own,            ///< A rule of its own, in projections/acts.cpp.
};

}  // namespace tuos::trait
