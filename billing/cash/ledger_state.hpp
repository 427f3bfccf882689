#pragma once

#include <functional>
#include <tuple>

#include "billing/cash/debt.hpp"
#include "billing/cash/pool.hpp"

namespace tuos {

/// An act whose amount the books limit, and the most that they allowed at its time on the facts now known.
struct LimitedAct {
  enum class Kind : std::uint8_t { drawdown, funds, refund, restoration, waiver, write_off };

  Kind kind = Kind::drawdown;
  std::string subject;  ///< The member, or the period of funds.
  Moment at;
  Money amount;
  Money room;

  Money excess() const { return std::max(amount - room, Money{}); }
};

struct BalanceChange {
  Moment at;
  Money owes;
  Money prepaid;
};

/// What is written off of a member's debts on one period, and not yet recovered.
struct DormantDebt {
  RunId run;
  Moment due = never;  ///< Its place among the debts that a receipt pays.
  Money principal;
  Money interest;

  Money total() const { return principal + interest; }
};

struct MemberLedger {
  std::vector<Debt> debts;
  std::map<Cycle, DormantDebt> dormant;
  std::vector<Debt> paid_ahead;  ///< The parts of its debts that are paid and not yet due.
  Money prepaid;                 ///< What can pay debts. A receipt that is later reversed never can.
  Money needless;                ///< The part of the prepayment that was drawn from security with no need.
  bool held = false;
  /// While it is suspended: the trading that the notice estimated, and how many periods had been billed by then.
  std::optional<std::pair<Money, std::size_t>> unbilled;
  std::vector<Debt> set_off;  ///< The parts of its debts that credits met.
  std::map<RunId, Money> interest_paid;
  std::map<cause::Debt, Moment> arrears;
  std::vector<BalanceChange> changes;  ///< Running totals.
};

/// All that a ledger carries from one record to the next: the bank, prepayments, members, pools, amounts on hold,
/// payouts that are now split otherwise, and limited acts.
using LedgerState =
    std::tuple<Money, Money, ByName<MemberLedger>, std::map<Cycle, Pool>, std::map<std::pair<Party, Market>, Money>,
               std::map<Position, Payout>, std::map<Position, LimitedAct>>;

/// A digest of every record and rule that the ledger's state at some time rests on.
using InputDigest = std::array<std::uint64_t, 2>;

/// A ledger as it stood at a time. Another begins from it only if its own books have the same input digest then, so a
/// backdated, voided or reversed record makes it useless and never wrong.
struct LedgerCheckpoint {
  Moment at;
  InputDigest input_digest{};
  std::function<LedgerState()> state;
};

}  // namespace tuos
