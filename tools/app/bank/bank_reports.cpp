#include "tools/app/bank/bank_reports.hpp"

#include <ranges>

#include "billing/bank/reconciliation.hpp"
#include "domain/advice.hpp"
#include "tools/app/bank/matching.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

std::string matched_to(const BankBook& book, const BankMatch& match) {
  return match.as == MatchedAs::record ? book.item(match.record)->text() : name_of(match.as);
}

std::string state_of(const BankBook::Line& line) {
  return line.left.zero() ? "matched" : line.matches.empty() ? "unmatched" : "partly matched";
}

std::string booked_text(const BankEntry& entry) {
  return entry.is_timed ? entry.booked.text() : entry.booked.date().text();
}

Message no_statements() {
  return compose("No bank statement is recorded. Register the operator's account in a Bank accounts file, and {} one.",
                 advice(Op::import, {{"path"}}));
}

}  // namespace

Report list_bank_entries(const LogView& view, bool only_unmatched) {
  const Reconciler bank(view);
  Table table{{"entry", Cells::count},
              {"booked"},
              {"amount", Cells::decimal},
              {"state"},
              {"in_suspense", Cells::decimal},
              {"matched_to"},
              {"bank_account"},
              {"reference"},
              {"party"},
              {"text"},
              {"suggestion"}};
  for (const BankBook::Line& line : std::views::reverse(bank.book.lines)) {
    const Timed<BankEntry>& entry = line.entry;
    if (line.left.zero() && (only_unmatched || (line.is_brought_forward && line.matches.empty()))) continue;
    constexpr std::size_t most_named = 4;
    std::vector<std::string> records;
    for (const BankMatch& each : line.matches | std::views::take(most_named))
      records.push_back(matched_to(bank.book, each));
    if (line.matches.size() > most_named)
      records.push_back(fmt::format("and {} more", line.matches.size() - most_named));
    table.add_messages({std::to_string(entry.event), booked_text(entry), entry.amount.text(), state_of(line),
                        line.left.zero() ? "" : line.left.text(), joined(records), entry.account, entry.reference,
                        entry.party, entry.text, line.left.zero() ? Message() : bank.matcher.suggestion(line)});
  }
  if (table.empty())
    return listing(std::move(table), bank.book.lines.empty() ? no_statements() : "No such entry is recorded.");
  Report report;
  report.show(only_unmatched ? table.view({"entry", "booked", "in_suspense", "party", "text", "suggestion"})
                             : table.view({"entry", "booked", "amount", "state", "in_suspense", "matched_to"}));
  report.data = std::move(table);
  return report;
}

Reply bank_entry_page(const LogView& view, Position entry) {
  const Reconciler bank(view);
  const BankBook::Line* line = bank.book.line(entry);
  if (line == nullptr)
    throw NotFound("there is no bank entry {}; {} gives their numbers", entry, advice(Op::bank_entries));
  Reply reply;
  reply.title = fmt::format("Bank entry {}", entry);
  reply.headline = {line->entry.amount.negative() ? "Money out" : "Money in",
                    pesos(std::max(line->entry.amount, -line->entry.amount)),
                    line->left.zero() ? "matched" : pesos(line->left) + " is in suspense"};
  reply.facts = {{"Booked", booked_text(line->entry)},
                 {"Account", line->entry.account},
                 {"Reference", line->entry.reference},
                 {"Party", line->entry.party},
                 {"Its account", joined(line->entry.party_accounts)},
                 {"Text", line->entry.text}};
  Table table{{"matched_to"}, {"amount", Cells::decimal}, {"grounds"}, {"event", Cells::count}};
  History history;
  history.add(event_in(view, entry), "Imported");
  for (const Timed<BankMatch>& each : line->matches) {
    table.add({matched_to(bank.book, each), each.amount.text(), each.grounds,
               std::to_string(each.as == MatchedAs::record ? each.record : each.event)});
    history.add(event_in(view, each.event), "Matched to the " + matched_to(bank.book, each));
  }
  reply.report.add(std::move(table));
  if (const Message likely = line->left.zero() ? Message() : bank.matcher.suggestion(*line); !likely.empty())
    reply.report.say("A suggestion, since " + likely);
  history.show_in(reply.report);
  if (!line->left.zero()) reply.links.push_back({"Match it", "/bank/match", {{"entry", entry}}});
  if (!line->matches.empty()) reply.links.push_back({"Withdraw its matches", "/bank/unmatch", {{"entry", entry}}});
  return reply;
}

Report list_bank_statements(const LogView& view) {
  const BankBook book(bank_records(view), {});
  std::vector<Timed<BankStatement>> all = book.records.statements;
  std::ranges::stable_sort(all, std::greater(), [](const BankStatement& each) { return each.days.to; });
  Table table{{"bank_account"},
              {"bank_statement"},
              {"from"},
              {"to"},
              {"opening", Cells::decimal},
              {"closing", Cells::decimal},
              {"entries", Cells::count},
              {"event", Cells::count}};
  for (const Timed<BankStatement>& each : all)
    table.add({each.account, each.id, each.days.from.text(), each.days.to.text(), each.opening.text(),
               each.closing.text(), std::to_string(each.entries.size()), std::to_string(each.event)});
  Report report = listing(std::move(table), no_statements());
  for (const StatementGap& each : book.gaps) report.warnings.emplace_back(each.text());
  return report;
}

Report list_bank_accounts(const LogView& view, const std::string& member, Date today) {
  if (!member.empty()) require_member(view, member);
  const OfficeRecords& office = view.reference().office;
  const ByName<BankAccount> payees = office.payees(today).value_or(ByName<BankAccount>());
  std::multimap<std::string, const Recorded<BankAccount>*> by_holder;
  for (const auto& [key, each] : office.bank_accounts) {
    if (member.empty() || each.value.holder == member) by_holder.emplace(each.value.holder, &each);
  }
  Table table{{"member"},
              {"bank_account"},
              {"bank"},
              {"name"},
              {"use"},
              {"from"},
              {"to"},
              {"paid_into"},
              {"payment_reference"},
              {"event", Cells::count}};
  for (const auto& [holder, each] : by_holder) {
    const BankAccount& account = each->value;
    table.add({holder, account.number, account.bank, account.name, name_of(account.use),
               account.days.from == dawn ? "" : account.days.from.text(),
               account.days.to == eternity ? "" : account.days.to.text(), yes_no(value_in(payees, holder) == account),
               holder == operator_account ? "" : payment_reference(holder), std::to_string(each->event)});
  }
  return listing(std::move(table), "No bank account is registered.", answer_at(today.text()));
}

Report reconcile_bank(const LogView& view, Date day) {
  const Books books = books_with_journal(view);
  const BankBook book(bank_records(view), cash_items(books));
  Report report = answer_at("the end of " + day.text());
  Table table{{"item"}, {"date"}, {"about"}, {"amount", Cells::decimal}, {"explained"}, {"event", Cells::count}};
  if (book.lines.empty()) return listing(std::move(table), no_statements(), report);
  if (day < book.start) throw Refusal("the bank's statements begin on {}, after {}", book.start.text(), day.text());
  const BankReconciliation found(book, Ledger(books, {Moment::of(day, 86'399)}).journal(), day);
  table.add({"books", "", "the members' ledger, with the deposits", found.ledger.text(), "", ""});
  std::size_t unexplained = 0;
  for (const ReconcilingItem& each : found.items) {
    table.add({each.item, each.day ? each.day->text() : "", each.about, each.amount.text(), yes_no(each.is_explained),
               each.event == 0 ? "" : std::to_string(each.event)});
    unexplained += each.is_explained ? 0 : 1;
  }
  table.add({"bank", "", "all the operator's accounts", found.bank.text(), "", ""});
  report.add(std::move(table));
  report.found_difference = unexplained > 0;
  for (const auto& [account, last] : book.reach) {
    if (last < day)
      report.warnings.emplace_back(fmt::format("the statements of account {} reach only to {}", account, last.text()));
  }
  report.say(unexplained == 0 ? Message("Every centavo between the books and the bank is explained.")
                              : compose("{} not explained. Import any missing statement, and see {}.",
                                        unexplained == 1 ? "1 item is" : fmt::format("{} items are", unexplained),
                                        advice(Op::bank_entries, {{"unmatched"}})));
  return report;
}

}  // namespace tuos
