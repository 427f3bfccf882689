#pragma once

#include <functional>
#include <span>

#include "billing/cash/books.hpp"
#include "billing/cash/journal.hpp"
#include "billing/cash/ledger_state.hpp"

namespace tuos {

/// Up to when a ledger is drawn up.
struct Horizon {
  Moment time;
  /// For deciding a new payout, which must not ignore any that was made: this period's count even if they are later.
  std::optional<Cycle> with_payouts_of;
};

/// The operator's ledger: what is owed on the facts now known, less the money that moved. docs/cash.md has its rules.
///
/// Every record applies at its business time, so the order of entry does not matter and nothing is ever frozen. Money
/// that moved is taken as it moved, even where the facts no longer justify it: the difference is then a prepayment, an
/// amount owed back, or a pool that is short. Each entry balances. It refuses only a late payment on a day with no
/// lending rate. The books must outlive it.
class Ledger {
 public:
  Ledger(const Books& books, const Horizon& horizon);
  /// As it is asked about at a time: up to then, or to the latest entry if that is later.
  static Ledger as_known(const Books& books, Moment at) { return {books, {books.known_until(at)}}; }

  /// For later ledgers to begin from.
  static LedgerCheckpoint checkpoint(const Books& books, Moment at);
  /// Whether it began from the books' checkpoint.
  bool resumed() const { return resumed_; }

  Moment horizon() const { return horizon_; }
  /// The oldest due time first.
  const std::vector<Debt>& debts(const std::string& member) const { return value_in(members_, member).debts; }
  Money owes(const std::string& member, Moment until = never) const;
  Money prepaid(const std::string& member, Moment until = never) const;
  /// The principal that has not yet been paid out to it.
  Money owed(const std::string& member) const;
  /// The same for all who are owed something.
  ByName<Money> owed() const;
  /// The times at which what it owes or has prepaid changed.
  std::vector<Moment> changes(const std::string& member) const;
  /// For each debt that was overdue when it was paid, deferred or written off: the last such time.
  const std::map<cause::Debt, Moment>& arrears(const std::string& member) const {
    return value_in(members_, member).arrears;
  }

  /// Its debts that are written off and not recovered.
  const std::map<Cycle, DormantDebt>& dormant(const std::string& member) const {
    return value_in(members_, member).dormant;
  }
  Money written_off(const std::string& member) const;

  /// What each member still owes of a period's principal.
  ByName<Money> debtors(Cycle cycle) const;
  const std::map<Cycle, Pool>& pools() const { return pools_; }
  /// What orders hold, by party and market, with the sign that it will be billed with.
  const std::map<std::pair<Party, Market>, Money>& on_hold() const { return on_hold_; }
  /// Needs books with no checkpoint.
  const std::vector<JournalEntry>& journal() const;
  /// By event.
  const std::map<Position, LimitedAct>& limited_acts() const { return limited_; }

  /// What a payout of the run's period would pay at the horizon: never more than the pool holds, nor than the bank does
  /// beside members' prepayments, nor than `most`. It shares the pool's default interest, as a payout does.
  std::vector<PlannedPayout> prepare_payout(const RunId& run, Money most = {INT64_MAX});

 private:
  struct Step {
    Moment at;
    Position event = 0;
    std::function<void()> apply;
    /// The order at one instant: receipts, debts that fall due, the rest as entered, and a look back.
    enum class Turn : std::uint8_t { receipt, due, entered, last } turn = Turn::entered;
    std::int64_t detail = 0;  ///< Whatever other events have done to change its effect.
  };

  /// The principal that each member has yet to pay, by the debt with a due time.
  using Payable = ByName<std::map<cause::Debt, Money>>;

  /// What the books showed at earlier times, before the receipts that were then uncleared came back.
  struct Hindsight {
    Moment horizon;
    /// By the time, and by the member whose own reversals count all the same, if it has any.
    std::map<std::pair<Moment, std::string>, Payable> shown;
  };

  /// The books as they showed to a member at a time.
  Ledger(const Books& books, Moment at, std::string reader, Hindsight& hindsight);

  // ledger.cpp
  void apply_records(Hindsight& hindsight);
  std::vector<Step> list_steps();
  void list_deposits(std::vector<Step>& steps);
  void list_due_times(std::vector<Step>& steps);
  std::vector<std::span<const Timed<Payout>>> payout_batches() const;
  BalanceChange balance_at(const std::string& member, Moment until) const;
  void write(std::string description, std::vector<Movement> movements);
  void transfer(std::string description, Movement debit, Book credit, const std::string& party);
  void note_limit(LimitedAct::Kind kind, const std::string& subject, Money amount, Money room);

  // ledger_checkpoint.cpp
  auto state() { return std::tie(bank_, prepayments_, members_, pools_, on_hold_, paid_as_, limited_); }
  InputDigest input_digest(const std::vector<Step>& steps, Moment until) const;
  void digest_grounds(const Timed<Notice>& suspension, InputDigest& all) const;
  void resume(std::vector<Step>& steps);

  // ledger_collection.cpp
  void open_run(const RunBills& run);
  void open_debt(const RunBills& run, const std::string& member, Moment due);
  void put_on_hold(const RunBills& run);
  void set_off(const std::string& member, Cycle cycle);
  void set_off_open_debts(const std::string& member, Cycle cycle);
  void defer(const Deferral& deferral);

  // ledger_receipts.cpp
  enum class Source : std::uint8_t { paid, drawn };
  void receive(const std::string& member, const std::string& description, Money amount, Source source = Source::paid);
  void apply_prepayment(const std::string& member, Source source = Source::paid);
  void take_over_payments(const std::string& member);
  void pay_by_age(const std::string& member, Source source, std::map<Cycle, Money>& recovered);
  void pay_by_kind(const std::string& member, Source source);
  void charge_interest(const std::string& member, Debt& debt);
  void pay(const std::string& member, Debt& debt, Money interest, Money principal);
  void charge_run_up(const std::string& member, Debt& debt);
  void note_arrears(const std::string& member, const Debt& debt);
  Money overdue(const std::string& member) const;

  // ledger_security.cpp
  void move_security(const SecurityMove& move);
  Money drawable(const std::string& member, bool contingent) const;
  std::size_t billed_cycles() const;
  void change_standing(const Timed<Notice>& notice);

  // ledger_opening.cpp
  void open_given_run(const RunBills& run);
  void take_over(const OpeningBalances& balances);
  void take_over_item(const OpeningItem& item, const RunBills& run, std::vector<Movement>& movements);

  // ledger_reversals.cpp
  bool is_reversed(const EnteredReceipt& receipt, const Hindsight& hindsight) const;
  void list_receipts(std::vector<Step>& steps, Hindsight& hindsight);
  std::set<Moment> uncleared_times(const EnteredReceipt& receipt) const;
  const Payable& shown_to(const std::string& member, Hindsight& hindsight) const;
  void spare_bystanders(const std::set<std::string>& payers, Hindsight& hindsight);

  // ledger_payouts.cpp
  void fund(const Funding& funding);
  void share_interest(Pool& pool);
  void pay_batch(std::span<const Timed<Payout>> batch);
  void pay_out(const Timed<Payout>& payout);
  void owe_back(const std::string& member, const RunId& run, Money amount);
  void owe_again(const std::string& member, const RunId& run, Money amount);
  Payout as_paid(Position event) const;
  void take_return(const PayoutReturn& returned);
  void hold(const Hold& hold);
  void give_back(LimitedAct::Kind kind, const std::string& member, const std::string& description, Money amount);

  // ledger_waivers.cpp
  void waive(const Relief& waiver);
  Money give_up_interest(const std::string& member, Cycle cycle, Money most, const std::string& description);

  // ledger_write_offs.cpp
  /// A change in what a period has written off that its creditors have yet to bear, with its side of the entry.
  struct Loss {
    Cycle cycle;
    std::string debtor;
    Money amount;
    std::vector<Movement> movements;
  };
  void write_off(const Relief& relief);
  void recover(const std::string& member, Cycle cycle, Money amount);
  void revise_loss(const RunBills& run);
  Money wake(const std::string& member, Money amount, Loss& loss);
  void share_loss(Loss loss, const std::string& description);
  std::vector<Movement> spread_loss(Pool& pool, const std::string& debtor, Money loss);

  const Books& books_;
  const Rulebook& rules_;
  Moment horizon_;
  std::optional<std::string> reader_;  ///< Set in the books as they showed earlier.
  bool resumed_ = false;
  Moment now_;
  Position event_ = 0;
  Money bank_;
  Money prepayments_;
  ByName<MemberLedger> members_;
  std::map<Cycle, Pool> pools_;
  std::map<std::pair<Party, Market>, Money> on_hold_;
  std::map<Position, Payout> paid_as_;  ///< The payouts that the facts now known split otherwise than recorded.
  std::vector<JournalEntry> journal_;
  std::map<Position, LimitedAct> limited_;
};

}  // namespace tuos
