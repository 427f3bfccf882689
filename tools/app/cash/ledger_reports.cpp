#include "tools/app/cash/ledger_reports.hpp"

#include "billing/cash/ledger.hpp"
#include "billing/tax/controlled_rounding.hpp"
#include "domain/apportion.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

constexpr const char* awaiting_payout = "(collected, awaiting payout)";

std::set<std::string> with_operator(const Books& books) {
  std::set<std::string> members = books.members(eternity);
  members.insert(operator_account);
  return members;
}

/// Escaped, since spaces, colons and semicolons mean something to hledger.
std::string account_name(const Movement& movement) {
  return name_of(movement.book) + (movement.party.empty() ? "" : ":" + safe_file_name(movement.party));
}

Ledger ledger_at(const Books& books, const LedgerTime& time) {
  return {books, {time.as_it_stood ? time.at : books.known_until(time.at)}};
}

/// Blank if a day has no lending rate.
std::string running_interest(const std::vector<Debt>& debts, Moment at, const Rulebook& rules) {
  Money total;
  for (const Debt& debt : debts) {
    const auto running = debt.running_interest(at, rules);
    if (!running) return "";
    total += *running;
  }
  return total.text();
}

std::string age_of(const Debt& debt, Moment at) {
  if (debt.owed_back()) return "owed back";
  if (at <= debt.due_now()) return "not due";
  const int days = at.date() - debt.due_now().date();
  return days <= 30 ? "0-30 days" : days <= 60 ? "31-60 days" : days <= 90 ? "61-90 days" : "over 90 days";
}

/// Receipts pay the components in order, so what is left of a bill is its last ones. `later` is due after this debt.
std::array<Money, 4> components_left(const MemberBill& bill, Money principal, Money later) {
  std::array<Money, 4> left{};
  // A component in the member's favour reduces the energy, the bulk of the bill.
  std::array<Money, 4> owed{};
  Money rest = std::max(-bill.net(), Money{});
  for (const Component component : {Component::interest, Component::fees, Component::vat}) {
    const auto index = static_cast<std::size_t>(component);
    owed.at(index) = std::clamp(-bill.components.at(index), Money{}, rest);
    rest -= owed.at(index);
  }
  owed[static_cast<std::size_t>(Component::energy)] = rest;
  for (std::size_t i = owed.size(); i-- > 0;) {
    const Money taken = std::min(later, owed.at(i));
    later -= taken;
    left.at(i) = std::min(principal, owed.at(i) - taken);
    principal -= left.at(i);
  }
  // An opening debt can be more than the bill that it is given with.
  left[static_cast<std::size_t>(Component::energy)] += principal;
  return left;
}

}  // namespace

Report ledger_balances(const LogView& view, const LedgerTime& time) {
  const Moment at = time.at;
  const Books books = books_of(view);
  const Ledger ledger = ledger_at(books, time);
  Table table{{"member"},
              {"owes", Cells::decimal},
              {"running_interest", Cells::decimal},
              {"prepaid", Cells::decimal},
              {"owed", Cells::decimal}};
  const ByName<Money> owed = ledger.owed();
  for (const std::string& member : with_operator(books)) {
    const std::array amounts{ledger.owes(member), ledger.prepaid(member), value_in(owed, member)};
    if (amounts == std::array<Money, 3>{} && ledger.debts(member).empty()) continue;
    table.add({member, amounts[0].text(), running_interest(ledger.debts(member), at, books.reference.rules),
               amounts[1].text(), amounts[2].text()});
  }
  Report report;
  if (table.empty()) report.say("Nobody owes or is owed anything.");
  if (std::ranges::any_of(table.rows(), [](const auto& row) { return row[2].empty(); }))
    report.warnings.push_back("running interest is blank, because the parameter interest_rate has no value on " +
                              at.date().text() + " or on an earlier day that it needs");
  report.add(std::move(table));
  return report;
}

Report ledger_ageing(const LogView& view, const LedgerTime& time) {
  const Moment at = time.at;
  const Books books = books_of(view);
  const Ledger ledger = ledger_at(books, time);
  Table table{{"member"},
              {"run"},
              {"due"},
              {"age"},
              {"default_interest", Cells::decimal},
              {"interest", Cells::decimal},
              {"fees", Cells::decimal},
              {"energy", Cells::decimal},
              {"vat", Cells::decimal},
              {"unpaid", Cells::decimal}};
  for (const std::string& member : with_operator(books)) {
    std::map<RunId, Money> later;
    for (const Debt& debt : ledger.debts(member)) later[debt.id.run] += debt.owed_back() ? Money{} : debt.principal;
    for (const Debt& debt : ledger.debts(member)) {
      const RunId& run = debt.id.run;
      std::array<Money, 4> left{Money{}, Money{}, debt.principal, Money{}};
      if (!debt.owed_back())
        left =
            components_left(value_in(books.run(run).members(), member), debt.principal, later[run] -= debt.principal);
      table.add({member, run.text(), debt.owed_back() ? "" : debt.due_now().text(), age_of(debt, at),
                 debt.interest.text(), left[0].text(), left[1].text(), left[2].text(), left[3].text(),
                 debt.unpaid().text()});
    }
  }
  Report report;
  if (table.empty()) report.say("Nobody owes anything.");
  report.add(std::move(table));
  return report;
}

Report member_history(const LogView& view, const std::string& member, const LedgerTime& time) {
  require_member(view, member);
  const Books books = books_with_journal(view);
  const Ledger ledger = ledger_at(books, time);
  Table table{{"at"}, {"entry"}, {"amount", Cells::decimal}, {"balance", Cells::decimal}, {"event", Cells::count}};
  Money balance;
  for (const JournalEntry& entry : ledger.journal()) {
    Money amount;
    for (const Movement& each : entry.movements) {
      if (each.party == member && each.book >= Book::receivable && each.book <= Book::held) amount -= each.amount;
    }
    if (amount.zero()) continue;
    balance += amount;
    table.add({entry.at.text(), entry.description, amount.text(), balance.text(), std::to_string(entry.event)});
  }
  Report report;
  report.add(std::move(table));
  report.say(fmt::format("{} stands at {}. A positive balance is in the member's favour.", member, pesos(balance)));
  return report;
}

Report who_owes(const LogView& view, const std::string& member, const LedgerTime& time) {
  if (!member.empty()) require_member(view, member);
  const Books books = books_of(view);
  const Ledger ledger = ledger_at(books, time);
  Table table{{"member"}, {"run"}, {"debtor"}, {"amount", Cells::decimal}};
  for (const auto& [cycle, pool] : ledger.pools()) {
    std::vector<std::pair<std::string, RunId>> rows;
    std::vector<Money> unpaid;
    for (const auto& [name, creditor] : pool.creditors) {
      for (const Credit& credit : creditor.credits) {
        rows.emplace_back(name, credit.run);
        unpaid.push_back(credit.unpaid);
      }
    }
    const Money held = std::clamp(pool.cash, Money{}, pool.unpaid());
    ByName<Money> sources = share_out(pool.unpaid() - held, ledger.debtors(cycle));
    sources[awaiting_payout] = held;
    std::vector<Money> amounts;
    for (const auto& source : sources) amounts.push_back(source.second);
    const std::vector<Money> cells = round_table(unpaid, amounts);
    auto cell = cells.begin();
    for (const auto& [name, run] : rows) {
      for (const auto& source : sources) {
        const Money amount = *cell++;
        if (amount.positive() && (member.empty() || member == name))
          table.add({name, run.text(), source.first, amount.text()});
      }
    }
  }
  Report report;
  if (table.empty()) report.say("Nothing is owed.");
  report.add(std::move(table));
  return report;
}

Report ledger_held(const LogView& view, const LedgerTime& time) {
  const Books books = books_of(view);
  const Ledger ledger = ledger_at(books, time);
  Table table{{"account"}, {"market"}, {"held", Cells::decimal}};
  for (const auto& [key, amount] : ledger.on_hold()) {
    if (!amount.zero()) table.add({key.first, name_of(key.second), amount.text()});
  }
  Report report;
  const bool any = !table.empty();
  report.add(std::move(table));
  report.say(any ? "On finals and adjustments, before tax. A positive amount is in the account's favour."
                 : "No final or adjustment has left anything on hold.");
  return report;
}

Report ledger_journal(const LogView& view, const LedgerTime& time) {
  const Books books = books_with_journal(view);
  const Ledger ledger = ledger_at(books, time);
  std::string text = fmt::format(
      "; The market operator's ledger, from the log up to position {}.\ncommodity PHP 1000.00\n", view.position());
  for (const JournalEntry& entry : ledger.journal()) {
    std::string description = printable(entry.description);
    std::replace_if(description.begin(), description.end(), [](char c) { return c == ';' || c == '|'; }, ',');
    text += fmt::format("\n{} ({}) {}\n", entry.at.date().text(), entry.event, description);
    for (const Movement& each : entry.movements)
      text += fmt::format("    {:<48}  PHP {}\n", account_name(each), each.amount.text());
  }
  Report report;
  report.document = std::move(text);
  return report;
}

Report trial_balance(const LogView& view, const LedgerTime& time) {
  const Books books = books_with_journal(view);
  const Ledger ledger = ledger_at(books, time);
  ByName<Money> balances;
  for (const JournalEntry& entry : ledger.journal()) {
    for (const Movement& each : entry.movements) balances[account_name(each)] += each.amount;
  }
  Table table{{"account"}, {"balance", Cells::decimal}};
  for (const auto& [account, balance] : balances) {
    if (!balance.zero()) table.add({account, balance.text()});
  }
  Report report;
  report.add(std::move(table));
  report.say(fmt::format("Debits are positive. They add up to {}.", pesos(total_of(balances))));
  return report;
}

}  // namespace tuos
