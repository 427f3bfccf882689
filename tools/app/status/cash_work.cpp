// Work on collecting and paying out.

#include "billing/prudential/standing.hpp"
#include "domain/apportion.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

/// What is owed back may be kept under a run that was never issued.
std::string debt_name(const RunId& run, Moment due) { return due == never ? "owed back" : run.text(); }

class CashWork {
 public:
  CashWork(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work)
      : scope_(scope), books_(books), ledger_(ledger), work_(work) {}

  void add_own_debts() {
    for (const Debt& debt : ledger_.debts(scope_.member)) {
      if (debt.unpaid().zero() || debt.carried) continue;
      const bool late = debt.due_now() < scope_.at;
      const Money interest = debt.running_interest(scope_.at, books_.reference.rules).value_or(Money{});
      work_.push_back({late ? WorkKind::overdue : WorkKind::payment, debt_name(debt.id.run, debt.due),
                       debt.unpaid() + interest, debt.due_now(),
                       late               ? "pay it now; the amount has the default interest up to today"
                       : debt.owed_back() ? "pay back what you were paid in excess"
                                          : "pay it, in cleared funds",
                       advice(Op::ledger_history, {{"member", scope_.member}}), debt.cycle()});
    }
  }

  void add_debts() {
    std::map<std::pair<RunId, Moment>, ByName<Money>> debts;
    for (const std::string& member : books_.members(eternity)) {
      for (const Debt& debt : ledger_.debts(member)) {
        if (debt.unpaid().positive() && !debt.carried) debts[{debt.id.run, debt.due_now()}][member] += debt.unpaid();
      }
      add_drawdown(member);
      add_restoration(member);
    }
    for (const auto& [key, owing] : debts) {
      const auto& [run, due] = key;
      const std::string who = owing.size() == 1 ? owing.begin()->first : counted(owing.size(), "member");
      const bool late = due < scope_.at;
      work_.push_back({late ? WorkKind::overdue : WorkKind::payment, debt_name(run, due), total_of(owing), due,
                       compose("{} {}; import the payments as they come, and see {}",
                               late           ? "overdue from"
                               : due == never ? "owed back by"
                                              : "to be paid by",
                               who, advice(Op::ledger_ageing)),
                       advice(Op::import, {{"path"}}), run.cycle()});
    }
    for (const Debt& debt : ledger_.debts(operator_account)) {
      if (debt.carried) continue;
      work_.push_back({WorkKind::payment, debt.id.run.text(), debt.unpaid(), debt.due,
                       "the operator's own debt; import a payment from OPERATOR", advice(Op::import, {{"path"}}),
                       debt.cycle()});
    }
  }

  void add_payouts() {
    for (const auto& [cycle, pool] : ledger_.pools()) {
      if (is_short(books_, pool)) {
        const std::string run = pool.final_run.text();
        work_.push_back(
            {WorkKind::funds, run, -pool.holds(), never,
             "it has paid out more than it holds; collect that, or cover it",
             advice(Op::funds, {{"run", run}, {"amount", (-pool.holds()).text()}, {"reference"}, {"reason"}}), cycle});
      }
      if (pool.unpaid().positive() || pool.holds().positive()) add_payout(pool);
    }
    for (const UnsentList& each : unsent_lists(scope_.now)) {
      const std::vector<Input> which{{"run", each.run.text()}, {"payout", each.batch}};
      work_.push_back({WorkKind::bank_list, fmt::format("{} payout {}", each.run.text(), each.batch), each.amount,
                       end_of(each.at.date()),
                       compose("send the bank the list that {} gives, and record that", advice(Op::payout_list, which)),
                       advice(Op::payout_sent, which), each.run.cycle()});
    }
  }

 private:
  /// Rules 3.15.6.
  void add_drawdown(const std::string& member) {
    Money overdue;
    const Debt* oldest = nullptr;
    for (const Debt& debt : ledger_.debts(member)) {
      if (debt.due_now() >= scope_.at) continue;
      overdue +=
          debt.bearing() + debt.interest + debt.running_interest(scope_.at, books_.reference.rules).value_or(Money{});
      if (oldest == nullptr) oldest = &debt;
    }
    if (oldest == nullptr || overdue < least_for_notice(books_, scope_.at)) return;
    for (const Timed<Security>* held : books_.cash.securities_of(member)) {
      if (!held->valid.contains(scope_.today())) continue;
      const Money drawn = std::min(overdue, books_.cash.value_of(*held));
      if (!drawn.positive()) continue;
      overdue -= drawn;
      work_.push_back({WorkKind::drawdown, member, drawn, end_of(scope_.today()),
                       "if it has not paid, draw on its security " + held->id + " (WESM Rules 3.15.6)",
                       advice(Op::security_draw, {{"id", held->id}, {"amount", drawn.text()}, {"reference"}}),
                       oldest->cycle()});
    }
  }

  void add_restoration(const std::string& member) {
    const Money drawn = needlessly_drawn(ledger_, member);
    if (!drawn.positive()) return;
    Input security("id");
    for (const SecurityMove& each : books_.cash.moves) {
      if (each.member == member && each.move == Move::drawdown) security.value = each.security;
    }
    work_.push_back({WorkKind::security, member, drawn, never,
                     "it was drawn for a debt that the facts no longer show; put it back",
                     advice(Op::security_restore, {security, {"amount", drawn.text()}, {"reference"}, {"reason"}})});
  }

  /// What is ready now, and else the next payout that will fall due (Rules 3.14.7).
  void add_payout(const Pool& pool) {
    const Cycle cycle = pool.final_run.cycle();
    std::map<RunId, Money> unpaid;
    for (const auto& [member, creditor] : pool.creditors) {
      for (const Credit& credit : creditor.credits) unpaid[credit.run] += credit.unpaid;
    }
    const RunBills* latest_due = nullptr;
    bool is_awaited = false;
    for (const RunBills& run : books_.runs) {
      if (run.id.cycle() != cycle || run.id.kind == RunKind::preliminary || run.issued > scope_.at) continue;
      const Date day = books_.payment(run).payout;
      const Money owed = value_in(unpaid, run.id);
      if (day <= scope_.today() || latest_due == nullptr) latest_due = &run;
      is_awaited |= day <= scope_.today() && owed.positive();
      if (day > scope_.today() && owed.positive())
        work_.push_back({WorkKind::payout, run.id.text(), owed, end_of(day), "pay out what has been collected by then",
                         advice(Op::payout, {{"run", run.id.text()}}), cycle, day});
    }
    // With nothing else unpaid, interest and funds are due as soon as they come in.
    if (latest_due == nullptr || (!is_awaited && pool.unpaid().positive()) || !pool.holds().positive()) return;
    if (!planning_) planning_.emplace(ledger_);
    Money ready;
    for (const PlannedPayout& plan : planning_->prepare_payout(pool.final_run))
      ready += plan.held ? Money{} : plan.payout.total();
    if (!ready.positive()) return;
    const std::string run = latest_due->id.text();
    work_.push_back({WorkKind::payout, run, ready, end_of(books_.payment(*latest_due).payout),
                     pesos(ready) + " is collected and not paid out", advice(Op::payout, {{"run", run}}), cycle});
  }

  const WorkScope& scope_;
  const Books& books_;
  const Ledger& ledger_;
  Work& work_;
  std::optional<Ledger> planning_;  ///< A copy, since planning a payout shares its interest.
};

}  // namespace

bool is_short(const Books& books, const Pool& pool) {
  return pool.holds().negative() && std::ranges::count(books.runs, pool.final_run, &RunBills::id) > 0;
}

void add_cash_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work) {
  CashWork cash(scope, books, ledger, work);
  if (!scope.is_operators()) return cash.add_own_debts();
  cash.add_debts();
  cash.add_payouts();
}

}  // namespace tuos
