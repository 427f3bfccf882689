#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "billing/cash/books.hpp"

namespace tuos::calculation_1 {

// Calculation 1, frozen. It keeps no journal, since it serves only to replay the payouts and notices that it decided.

/// What a member owes on one run with one due time.
struct Debt {
  RunId run;
  Moment due;
  Money principal;
  Money interest;  ///< Default interest that is charged and unpaid. It bears none itself.
  Date charged_through = dawn;
  std::optional<Moment> called;  ///< When a suspension made it due at once (Rules 3.15.11.3).

  Moment due_now() const { return std::min(due, called.value_or(due)); }
  Money unpaid() const { return principal + interest; }
};

/// Default interest that is not yet charged, if the debt were paid at a time (Rules 3.14.12): the lending rate of that
/// day plus the margin, from the due date to that day, both included.
struct Accrual {
  Accrual(const Debt& debt, Moment paid, const Rulebook& rules);

  Money amount;
};

struct Creditor {
  Money owed;
  Money paid;
  bool in_mindanao = false;

  Money unpaid() const { return owed - paid; }
};

/// One run's money. It pays only that run's creditors.
struct Pool {
  ByName<Creditor> creditors;
  Money collected;
  Money funds;  ///< Advanced and not yet repaid.
  Money paid;
  Money interest;  ///< Default interest that is collected and not yet paid out.

  /// What it holds for principal, after making up for any interest that was paid out and then reversed.
  Money spare() const { return collected + funds - paid + std::min(interest, Money{}); }
};

/// Up to when a ledger is drawn up. With no time, every record counts.
struct Horizon {
  std::optional<Moment> time;
  bool keeps_later_payouts = false;  ///< For deciding a new payout, which must not ignore any that was made.
};

/// The rulebook as it was known at a position.
using RulesAt = std::function<Rulebook(Position)>;

/// The operator's ledger, from the issued finals and adjustments and the cash records.
///
/// Records apply in order of business time, so it does not matter in what order they were entered. But a payout closes
/// the books: what is recorded after it applies after it, whatever its date, since money has left on that basis.
///
/// A receipt or a drawdown first becomes a prepayment, which pays the member's debts, oldest due time first and default
/// interest before principal, as soon as there are any.
class Ledger {
 public:
  Ledger(const Books& books, const RulesAt& rules_at, const Horizon& horizon = {});

  const std::vector<Debt>& debts(const std::string& member) const;
  Money owes(const std::string& member) const;
  Money prepaid(const std::string& member) const;
  /// What each member still owes of one run's principal.
  ByName<Money> debtors(const RunId& run) const;

  const std::map<RunId, Pool>& pools() const { return pools_; }

 private:
  struct Credit {
    std::string reference;  ///< Empty for a drawdown.
    Moment received;
    Money left;
    std::vector<Debt> paid;  ///< As debts of the amounts that it paid, which a reversal brings back.
  };

  struct MemberLedger {
    std::vector<Debt> debts;
    std::vector<Credit> credits;
  };

  struct Step {
    Moment at;
    Position event = 0;
    std::function<void()> apply;
  };

  std::vector<Step> list_steps();
  void catch_up(std::vector<Step>& steps, Position before, Moment until);
  void open_run(const RunBills& run);
  void receive(const std::string& member, Credit credit);
  void apply_credits(const std::string& member);
  void pay(Credit& credit, Debt& debt);
  void reverse(const Receipt& receipt);
  void fund(const Funding& funding);
  void defer(const Deferral& deferral);
  void change_standing(const Notice& notice);
  void pay_out(const Payout& payout);

  const Books& books_;
  Rulebook rules_;
  Moment now_;
  ByName<MemberLedger> members_;
  std::map<RunId, Pool> pools_;
};

}  // namespace tuos::calculation_1
