#include "billing/bank/reconciliation.hpp"

namespace tuos {
namespace {

/// A record and its entry that lie on either side of the day.
void add_timing(const BankBook& book, Date day, std::vector<ReconcilingItem>& items) {
  for (const BankBook::Line& line : book.lines) {
    for (const BankMatch& match : line.matches) {
      if (match.as != MatchedAs::record) continue;
      const CashItem& record = *book.item(match.record);
      const Date booked = line.entry.booked.date();
      if (record.at.date() <= day && booked > day)
        items.push_back({"cleared later", record.at.date(), record.text() + ", booked " + booked.text(), -match.amount,
                         record.event});
      if (record.at.date() > day && booked <= day)
        items.push_back({"recorded later", booked, record.text() + ", dated " + record.at.date().text(), match.amount,
                         record.event});
    }
  }
}

}  // namespace

bool is_overdue_at_bank(const ByName<Date>& reach, Date day) {
  return std::ranges::any_of(reach, [&](const auto& each) { return each.second - day > days_to_clear; });
}

BankReconciliation::BankReconciliation(const BankBook& book, const std::vector<JournalEntry>& journal, Date day) {
  for (const JournalEntry& entry : journal) {
    for (const Movement& each : entry.movements)
      ledger += each.book == Book::bank || each.book == Book::deposits ? each.amount : Money{};
  }
  std::map<MatchedAs, Money> own;
  for (const BankBook::Line& line : book.lines) {
    const BankEntry& entry = line.entry;
    if (entry.booked.date() > day) continue;
    bank += entry.amount;
    for (const BankMatch& match : line.matches) own[match.as] += match.amount;
    if (!line.left.zero())
      items.push_back({"in suspense", entry.booked.date(), entry.party + (entry.party.empty() ? "" : ": ") + entry.text,
                       line.left, line.entry.event, line.left.positive()});
  }
  constexpr auto totals = name_list("bank charges", "bank interest", "own funds", "in transit");
  for (const auto& [as, amount] : own) {
    if (as != MatchedAs::record && !amount.zero())
      items.push_back({.item = std::string(totals.at(static_cast<std::size_t>(as))), .amount = amount});
  }
  add_timing(book, day, items);
  for (const auto& [event, each] : book.items) {
    if (each.left.zero() || each.is_brought_forward == (each.at.date() <= day)) continue;
    items.push_back({each.is_brought_forward ? "recorded later" : "not at the bank", each.at.date(), each.text(),
                     each.is_brought_forward ? each.left : -each.left, event,
                     each.is_brought_forward || !is_overdue_at_bank(book.reach, each.at.date())});
  }
  for (const StatementGap& each : book.gaps) {
    if (each.amount.zero() || each.before->days.from > day) continue;
    bank += each.amount;
    items.push_back({"missing statement", each.after->days.to, each.text(), each.amount, each.before->event, false});
  }
  Money rest = bank - ledger;
  for (const ReconcilingItem& each : items) rest -= each.amount;
  if (!rest.zero()) items.push_back({.item = "difference", .amount = rest, .is_explained = false});
}

}  // namespace tuos
