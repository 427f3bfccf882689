#include "billing/bank/bank_book.hpp"

#include <unordered_set>

#include "domain/decimal.hpp"

namespace tuos {

std::string StatementGap::text() const {
  const auto name = [](const BankStatement& each) {
    return fmt::format("{}{} ({} to {})", each.id, each.number > 0 ? fmt::format(", no. {}", each.number) : "",
                       each.days.from.text(), each.days.to.text());
  };
  if (is_conflict())
    return fmt::format("the statements {} and {} of account {} cover the same days, and differ by {}", name(*after),
                       name(*before), account, pesos(amount));
  return fmt::format("a statement of account {} is missing between {} and {}; its entries come to {}", account,
                     name(*after), name(*before), pesos(amount));
}

BankBook::BankBook(BankRecords given, const std::vector<CashItem>& in_books) : records(std::move(given)) {
  for (const CashItem& each : in_books) add(each);
  std::unordered_map<std::string_view, Money> amounts;
  for (const BankEntry& each : records.entries) amounts[each.key] = each.amount;
  ByName<std::vector<const Timed<BankStatement>*>> by_account;
  for (const Timed<BankStatement>& each : records.statements) by_account[each.account].push_back(&each);
  for (auto& [account, statements] : by_account) follow(account, std::move(statements), amounts);
  for (Timed<BankEntry>& each : std::exchange(records.entries, {})) {
    const Money amount = each.amount;
    lines.push_back({std::move(each), {}, amount});
  }
  std::ranges::stable_sort(lines, {}, [](const Line& each) { return each.entry.booked; });
  for (Line& each : lines) {
    by_key_[each.entry.key] = by_event_[each.entry.event] = &each;
    each.is_for_a_person = value_in(records.withdrawn, each.entry.key) > each.entry.event;
  }
  for (const Timed<BankMatch>& each : std::exchange(records.matches, {})) {
    Line* matched = value_in(by_key_, each.entry);
    if (matched == nullptr) continue;
    if (each.as != MatchedAs::record || items.contains(each.record)) {
      add(each);
    } else if (each.made_it) {
      matched->is_for_a_person = true;
    }
  }
  const auto first = std::ranges::find_if(lines, &Line::is_brought_forward);
  for (auto& [event, each] : items) {
    each.is_brought_forward = first != lines.end() && (each.at.date() < start || each.kind == ItemKind::opening);
    if (each.is_brought_forward) first->left -= each.left;
  }
}

/// Statements may overlap, so the balance is carried by entries, each of which counts once.
void BankBook::follow(const std::string& account, std::vector<const Timed<BankStatement>*> statements,
                      const std::unordered_map<std::string_view, Money>& amounts) {
  std::ranges::sort(statements, {}, [](const auto* each) {
    return std::tuple(each->days.from, each->days.to, each->number, each->entries.size(), each->event);
  });
  const Timed<BankStatement>* last = statements.front();
  Line& first = lines.emplace_back(Line{.left = last->opening, .is_brought_forward = true});
  first.entry = {{.key = brought_forward_key(last->event),
                  .account = account,
                  .booked = Moment::of(last->days.from),
                  .amount = last->opening,
                  .text = "Balance brought forward"},
                 last->event,
                 last->batch};
  start = std::min(start, last->days.from);
  Money balance = last->opening;
  std::unordered_set<std::string_view> seen;
  for (const Timed<BankStatement>* each : statements) {
    bool adds = false;
    for (const std::string& key : each->entries) {
      if (!seen.insert(key).second) continue;
      balance += value_in(amounts, key);
      adds = true;
    }
    if (each != last && !adds && each->days.to <= last->days.to) continue;
    const bool is_within = each->days.to < last->days.to;
    const Money closing = is_within ? last->closing : each->closing;
    const bool skips = last->number > 0 && each->number > last->number + 1 && each->days.from > last->days.to;
    if (closing != balance || skips) gaps.push_back({account, last, each, closing - balance});
    balance = closing;
    if (!is_within) last = each;
  }
  reach[account] = last->days.to;
}

void BankBook::add(const Timed<BankMatch>& match) {
  Line& matched = *by_key_.at(match.entry);
  matched.matches.push_back(match);
  matched.left -= match.amount;
  if (match.as == MatchedAs::record) items.at(match.record).left -= match.amount;
}

std::vector<JournalEntry> BankBook::journal() const {
  std::vector<JournalEntry> all;
  for (const Line& each : lines) {
    const auto post = [&](const std::string& what, Book book, Money amount) {
      if (amount.zero()) return;
      const std::string& named = each.entry.reference.empty() ? each.entry.party : each.entry.reference;
      all.push_back({each.entry.booked,
                     each.entry.event,
                     each.is_brought_forward ? what + ", brought forward"
                     : named.empty()         ? what
                                             : what + " " + named,
                     {{Book::bank, "", amount}, {book, "", -amount}}});
    };
    for (const BankMatch& match : each.matches) {
      if (match.as != MatchedAs::record)
        post(match.as == MatchedAs::own ? "Own funds" : "Bank " + name_of(match.as), book_of(match.as), match.amount);
    }
    post("In suspense", Book::suspense, each.left);
  }
  return all;
}

std::string brought_forward_key(Position statement) { return fmt::format("brought forward {}", statement); }

Book book_of(MatchedAs as) {
  constexpr std::array books{Book::bank_charges, Book::bank_interest, Book::own_funds, Book::in_transit, Book::bank};
  return books.at(static_cast<std::size_t>(as));
}

}  // namespace tuos
