#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "domain/notice.hpp"
#include "domain/opening.hpp"
#include "domain/run.hpp"

// What is recorded about money and security after a statement is issued.

namespace tuos {

/// A record with its place in the log and its business time.
template <class T>
struct Timed : T {
  Position event = 0;
  Position batch = 0;
  Moment at;
  std::string reason;
  int calculation = 1;  ///< For an act: the version that it was decided under.
};

/// A member's payment. The bank's reference identifies it until it is reversed.
struct Receipt {
  std::string reference;
  std::string member;
  Money amount;
  Moment received;

  bool operator==(const Receipt&) const = default;
};

/// The bank has taken a payment back.
struct Reversal {
  std::string reference;
};

/// Money advanced to a run's period from outside (Rules 3.14.7(c)). It is repaid from later collections.
struct Funding {
  std::string reference;
  RunId run;
  Money amount;
};

/// What one member is paid in one payout. Funds are repaid to the operator.
struct Payout {
  RunId run;
  std::string member;
  Money principal;
  Money interest;
  Money funds;
  Money applied;  ///< The part that paid the member's own overdue debts.

  Money total() const { return principal + interest + funds; }
  /// Through the bank.
  Money sent() const { return total() - applied; }
  bool operator==(const Payout&) const = default;
};

/// The regulator's order to spread what a member still owes on a run over these due times.
struct Deferral {
  RunId run;
  std::string member;
  std::vector<Moment> dues;
  bool waives_interest = false;  ///< That which had already run.
};

/// The bank has sent back one member's payout.
struct PayoutReturn {
  Position payout = 0;
  RunId run;
  std::string member;
  Money amount;
};

/// A prepayment given back.
struct Refund {
  std::string reference;
  std::string member;
  Money amount;
};

/// The bank has sent back a refund, of a prepayment or of cash security. The money is then a prepayment.
struct RefundReturn {
  Position refund = 0;
  std::string reference;
  std::string member;
  Money amount;
};

/// Whether payouts pass a member over from now on.
struct Hold {
  std::string member;
  bool held = true;
};

/// A waiver of default interest, or a write-off, of what a member owes on a run's period.
struct Relief {
  std::string reference;
  RunId run;
  std::string member;
  Money amount;
};

/// Rules 3.15.3.
enum class SecurityForm : std::uint8_t { cash, bank_guarantee, surety_bond, other };
constexpr auto names_of(SecurityForm /*tag*/) { return name_list("cash", "bank-guarantee", "surety-bond", "other"); }

struct Security {
  std::string id;
  std::string member;
  SecurityForm form = SecurityForm::cash;
  Money amount;
  DateRange valid;

  bool operator==(const Security&) const = default;
};

enum class Move : std::uint8_t { interest, drawdown, refund, restoration };
constexpr auto names_of(Move /*tag*/) { return name_list("interest", "drawdown", "refund", "restoration"); }

struct SecurityMove {
  std::string reference;
  std::string security;
  std::string member;
  Move move = Move::interest;
  Money amount;
  bool contingent = false;  ///< Whether a drawdown may take what is not yet due (Rules 3.14.11.2(c)).

  /// In the security's value.
  Money change() const { return move == Move::interest || move == Move::restoration ? amount : -amount; }
};

enum class Ruling : std::uint8_t { exempted, unexempted, projected };
constexpr auto names_of(Ruling /*tag*/) { return name_list("exempted", "unexempted", "projected"); }

/// The operator's decision on a member's prudential requirement (Rules 3.15.2, 3.15.4).
struct MemberRuling {
  std::string member;
  Ruling ruling = Ruling::exempted;
  std::optional<Money> monthly;  ///< For a projection: the amount it is expected to pay each period.
};

struct ForceMajeure {
  std::string id;
  std::string member;  ///< Empty for all.
  IntervalRange intervals;

  bool operator==(const ForceMajeure&) const = default;
};

/// A later deadline for a notice, agreed in writing (Rules 3.14.11.3, 3.15.4.1).
struct Extension {
  Position notice = 0;
  std::string member;
  Moment due;
};

enum class MemberChange : std::uint8_t { leaves, returns, suspends_indirect, revokes_indirect };
constexpr auto names_of(MemberChange /*tag*/) {
  return name_list("leaves", "returns", "suspends-indirect", "revokes-indirect");
}

/// A change in who takes part that is no notice to the member itself (Rules 2.6 to 2.8).
struct Membership {
  std::string member;
  MemberChange change = MemberChange::leaves;
  std::string indirect;  ///< The indirect member, or empty.
  Moment from;
};

/// A receipt, with its reversal if it has one.
struct EnteredReceipt : Timed<Receipt> {
  std::shared_ptr<const Timed<Reversal>> reversal;
  std::optional<std::size_t> previous;  ///< The index of the receipt that had its reference before.
};

/// The records that are in force. Lists are in the order of the log.
struct CashRecords {
  std::map<std::optional<Cycle>, Timed<OpeningBalances>> openings;
  std::vector<EnteredReceipt> receipts;
  std::unordered_map<std::string, std::size_t> latest_receipts;                  ///< Indexes, by reference.
  std::unordered_map<std::string, std::vector<std::size_t>> receipts_by_member;  ///< Indexes.
  std::vector<Timed<Funding>> fundings;
  std::vector<Timed<Payout>> payouts;
  std::vector<Timed<PayoutReturn>> returns;
  std::vector<Timed<Deferral>> deferrals;
  std::vector<Timed<Refund>> refunds;
  std::vector<Timed<RefundReturn>> refund_returns;
  std::vector<Timed<Hold>> holds;
  std::vector<Timed<Relief>> waivers;
  std::vector<Timed<Relief>> write_offs;
  ByName<Timed<Security>> securities;                     ///< As they now are, with the event that first posted each.
  ByName<std::vector<Timed<Security>>> security_entries;  ///< As each event gave them.
  ByName<std::set<std::string>> securities_by_member;     ///< Ids.
  std::vector<Timed<SecurityMove>> moves;
  ByName<std::vector<Timed<MemberRuling>>> rulings;  ///< By member, in order of time.
  ByName<ForceMajeure> force_majeure;
  ByName<std::vector<Timed<Notice>>> notices;  ///< By member, with any late receipt applied.
  std::vector<Timed<Extension>> extensions;
  ByName<std::vector<Timed<Forbearance>>> forbearances;  ///< By member.
  ByName<std::vector<Timed<Membership>>> memberships;    ///< By member.
  std::map<Position, Date> received_late;                ///< By notice.
  /// From each position on, the latest time at which that record or any before it was entered.
  std::map<Position, Moment> entered;

  /// These need records in the order of the log.
  void note_entry(Position event, Moment at);
  void add(const Timed<Receipt>& receipt);
  void add(const Timed<Payout>& payout);

  /// The latest receipt with this reference, or null. Only that one can be unreversed.
  const EnteredReceipt* receipt(std::string_view reference) const;
  /// All with this reference, the latest first.
  std::vector<const EnteredReceipt*> receipts_under(std::string_view reference) const;
  /// A member's receipts in the order of the log, and its securities in order of id.
  std::vector<const EnteredReceipt*> receipts_of(const std::string& member) const;
  std::vector<const Timed<Security>*> securities_of(const std::string& member) const;

  /// The latest suspension, revocation or deregistration up to a time; or null, also if the member has returned.
  const Timed<Notice>* standing(const std::string& member, Moment at) const;
  /// Rules 3.15.8.4.
  bool may_trade(const std::string& member, Moment at, const std::string& indirect = "") const;
  /// The latest change that is in effect at a time and is about the member itself, or else about that indirect member;
  /// or null.
  const Timed<Membership>* membership(const std::string& member, Moment at, const std::string& indirect = "") const;
  bool has_left(const std::string& member, Moment at) const;
  /// Rules 3.15.2.2.
  bool exempt(const std::string& member, Moment at) const;
  /// The hold on a member's payouts at a time, or null.
  const Timed<Hold>* hold_on(const std::string& member, Moment at) const;
  /// A security's amount with its interest and what was restored, less what was drawn or refunded.
  Money value_of(const Security& security, std::optional<Moment> until = {}) const;
  /// The same on the amount that was posted at the time. A later raise does not count.
  Money value_at(const std::string& security, Moment at) const;
};

}  // namespace tuos
