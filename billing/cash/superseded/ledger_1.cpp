// Puts the records in order, and answers questions. What each record does is in ledger_steps_1.cpp.

#include "billing/cash/superseded/ledger_1.hpp"

#include <numeric>

namespace tuos::calculation_1 {

Accrual::Accrual(const Debt& debt, Moment paid, const Rulebook& rules) {
  const Date day = paid.date();
  const int days = day - std::max(debt.due_now().date() - 1, debt.charged_through);
  if (paid <= debt.due_now() || days <= 0 || debt.principal.zero()) return;
  const Percent rate = rules.number<Percent>(Parameter::interest_rate, day) +
                       rules.number<Percent>(Parameter::default_interest_margin, day);
  const int year = rules.whole(Parameter::interest_year_days, day);
  amount = {narrow(scale_half_even(debt.principal.units, Wide{rate.units} * days, Percent::one * 100 * year))};
}

Ledger::Ledger(const Books& books, const RulesAt& rules_at, const Horizon& horizon) : books_(books) {
  const Moment end = horizon.time.value_or(Moment{INT64_MAX});
  std::vector<Step> steps = list_steps();
  Position batch = 0;
  for (const Timed<Payout>& payout : books.cash.payouts) {
    if (payout.at > end && !horizon.keeps_later_payouts) continue;
    if (std::exchange(batch, payout.batch) != payout.batch) {
      rules_ = rules_at(batch);
      catch_up(steps, batch, payout.at);
    }
    now_ = payout.at;
    pay_out(payout);
  }
  rules_ = books.reference.rules;
  catch_up(steps, INT64_MAX, end);
}

std::vector<Ledger::Step> Ledger::list_steps() {
  const CashRecords& cash = books_.cash;
  std::vector<Step> steps;
  const auto add = [&](const auto& record, std::function<void()> apply) {
    steps.push_back({record.at, record.event, std::move(apply)});
  };
  for (const RunBills& run : books_.runs) {
    if (run.id.kind != RunKind::preliminary) steps.push_back({run.issued, run.event, [this, &run] { open_run(run); }});
  }
  for (const EnteredReceipt& each : cash.receipts) {
    steps.push_back({each.received, each.event,
                     [this, &each] { receive(each.member, {each.reference, each.received, each.amount}); }});
    if (each.reversal) add(*each.reversal, [this, &each] { reverse(each); });
  }
  for (const auto& each : cash.fundings) add(each, [this, &each] { fund(each); });
  for (const auto& each : cash.moves) {
    if (each.move == Move::drawdown) add(each, [this, &each] { receive(each.member, {"", now_, each.amount}); });
  }
  for (const auto& each : cash.deferrals) add(each, [this, &each] { defer(each); });
  for (const auto& entry : cash.notices) {
    for (const auto& each : entry.second) add(each, [this, &each] { change_standing(each); });
  }
  std::sort(steps.begin(), steps.end(),
            [](const Step& a, const Step& b) { return std::tie(a.at, a.event) < std::tie(b.at, b.event); });
  return steps;
}

void Ledger::catch_up(std::vector<Step>& steps, Position before, Moment until) {
  for (Step& step : steps) {
    if (step.at > until) break;
    if (step.event >= before) continue;
    now_ = step.at;
    std::exchange(step.apply, nullptr)();
  }
  std::erase_if(steps, [](const Step& step) { return !step.apply; });
}

const std::vector<Debt>& Ledger::debts(const std::string& member) const { return value_in(members_, member).debts; }

Money Ledger::owes(const std::string& member) const {
  Money total;
  for (const Debt& debt : debts(member)) total += debt.unpaid();
  return total;
}

Money Ledger::prepaid(const std::string& member) const {
  Money total;
  for (const Credit& credit : value_in(members_, member).credits) total += credit.left;
  return total;
}

ByName<Money> Ledger::debtors(const RunId& run) const {
  ByName<Money> all;
  for (const auto& [member, ledger] : members_) {
    for (const Debt& debt : ledger.debts) {
      if (debt.run == run && debt.principal.positive()) all[member] += debt.principal;
    }
  }
  return all;
}

}  // namespace tuos::calculation_1
