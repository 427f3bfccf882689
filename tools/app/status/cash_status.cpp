#include "tools/app/status/status_item.hpp"
#include "tools/app/status/work_sources.hpp"

#include <algorithm>

#include "billing/prudential/notices.hpp"
#include "domain/apportion.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

/// "GEN", or "12 members".
std::string whom(const ByName<Money>& amounts) {
  return amounts.size() == 1 ? amounts.begin()->first : counted(amounts.size(), "member");
}

class CashStatus {
 public:
  CashStatus(const Books& books, const Ledger& known, Moment at, std::optional<Period> only,
             std::vector<StatusItem>& items)
      : books_(books),
        at_(at),
        only_(only),
        items_(items),
        known_(known),
        ledger_(known.horizon() == at ? known : earlier_.emplace(books, Horizon{at})) {
    list_debts();
    list_operators_debts();
    list_members();
    for (const auto& [cycle, pool] : ledger_.pools()) {
      if (asked(cycle)) list_pool(pool);
    }
  }

 private:
  bool asked(Cycle cycle) const { return !only_ || cycle.period == *only_; }

  void list_debts() {
    ByName<Money> overdue;
    ByName<Money> owed_back;
    for (const std::string& member : books_.members(eternity)) {
      for (const Debt& debt : ledger_.debts(member)) {
        if (!asked(debt.cycle()) || debt.unpaid().zero()) continue;
        if (debt.due_now() < at_) overdue[member] += debt.unpaid();
        if (debt.owed_back()) owed_back[member] += debt.unpaid();
      }
    }
    if (!overdue.empty()) {
      items_.push_back({StatusTopic::cash, "overdue", "",
                        fmt::format("{} from {}", pesos(total_of(overdue)), counted(overdue.size(), "member"))});
    }
    if (!owed_back.empty())
      items_.push_back({StatusTopic::cash, "owed back", "",
                        fmt::format("{} was paid to {} in excess", pesos(total_of(owed_back)), whom(owed_back))});
  }

  void list_operators_debts() {
    for (const Debt& debt : ledger_.debts(operator_account)) {
      if (!asked(debt.cycle()) || (at_ <= debt.due && !debt.owed_back())) continue;
      items_.push_back({StatusTopic::cash, "the operator's own debt", debt.owed_back() ? "" : debt.due.text(),
                        fmt::format("{} is overdue on {}; import a payment from OPERATOR", pesos(debt.unpaid()),
                                    debt.id.run.text())});
    }
  }

  void list_members() {
    for (const std::string& member : books_.members(eternity)) {
      if (const Timed<Hold>* hold = books_.cash.hold_on(member, at_))
        items_.push_back({StatusTopic::cash, "held", "",
                          fmt::format("the payouts of {} since {}: {}", member, hold->at.date().text(), hold->reason)});
    }
    if (books_.cash.notices.empty()) return;
    for (const Suspended& each : suspended_members(books_, known_, at_)) list_suspension(each);
  }

  /// Rules 3.15.8.2.
  void list_suspension(const Suspended& suspended) {
    const Timed<Notice>& notice = *suspended.notice;
    const Date last_day = last_revocation_day(notice.at, books_.reference.rules);
    const char* state = !suspended.founded   ? "the facts no longer show its grounds"
                        : suspended.remedied ? "remedied"
                                             : "not remedied";
    items_.push_back({StatusTopic::suspension, notice.member, last_day.text(),
                      fmt::format("since {}, by notice {}: {}", notice.at.date().text(), notice.event, state)});
  }

  void list_pool(const Pool& pool) {
    const std::string name = pool.final_run.text();
    if (is_short(books_, pool))
      items_.push_back({StatusTopic::cash, "short", "",
                        compose("{} has paid out {} more than it holds; collect it, or cover it with {}", name,
                                pesos(-pool.holds()), advice(Op::funds))});
    std::optional<Date> since;
    ByName<Money> waiting;
    for (const RunBills& run : books_.runs) {
      if (run.id.cycle() != pool.final_run.cycle() || run.id.kind == RunKind::preliminary || run.issued > at_) continue;
      const Date day = books_.payment(run).payout;
      if (day > at_.date()) continue;
      for (const auto& [member, creditor] : pool.creditors) {
        const auto credit = std::ranges::find(creditor.credits, run.id, &Credit::run);
        if (credit == creditor.credits.end() || credit->unpaid.zero()) continue;
        waiting[member] += credit->unpaid;
        if (!since) since = day;
      }
    }
    if (!since) return;
    Money ready;
    for (const PlannedPayout& plan :
         pool.holds().positive() ? planning().prepare_payout(pool.final_run) : std::vector<PlannedPayout>{})
      ready += plan.held ? Money{} : plan.payout.total();
    if (ready < total_of(waiting))
      items_.push_back(
          {StatusTopic::cash, "owed to members", since->text(),
           fmt::format("{} to {} on {}", pesos(total_of(waiting)), whom(waiting), pool.final_run.cycle().text())});
  }

  /// A copy, since planning a payout shares its interest.
  Ledger& planning() { return planning_ ? *planning_ : planning_.emplace(ledger_); }

  const Books& books_;
  Moment at_;
  std::optional<Period> only_;
  std::vector<StatusItem>& items_;
  const Ledger& known_;
  std::optional<Ledger> earlier_;
  const Ledger& ledger_;  ///< Up to the time asked about.
  std::optional<Ledger> planning_;
};

}  // namespace

std::vector<StatusItem> cash_status(const Books& books, const Ledger& known, Moment at, std::optional<Period> only) {
  std::vector<StatusItem> items;
  const CashStatus listed(books, known, at, only, items);
  return items;
}

}  // namespace tuos
