#pragma once

#include <deque>

#include "billing/bank/cash_items.hpp"
#include "billing/cash/journal.hpp"
#include "domain/bank_records.hpp"

namespace tuos {

/// Where one account's statements do not join up.
struct StatementGap {
  std::string account;
  const Timed<BankStatement>* after = nullptr;
  const Timed<BankStatement>* before = nullptr;
  Money amount;  ///< What the missing entries come to. It is zero if only the bank's numbers show the gap.

  /// The two cover some of the same days, so no third statement can mend it.
  bool is_conflict() const { return before->days.from < after->days.to; }
  std::string text() const;
};

/// The bank's side of the operator's money beside that of the books, and the matches between them.
class BankBook {
 public:
  /// An entry, or the balance that an account's first statement brings forward.
  struct Line {
    Timed<BankEntry> entry;
    std::vector<Timed<BankMatch>> matches;
    Money left;  ///< In suspense.
    bool is_brought_forward = false;
    bool is_for_a_person = false;  ///< Somebody has withdrawn its match, or what that made.
  };

  struct Item : CashItem {
    Money left;                       ///< What no entry has shown yet.
    bool is_brought_forward = false;  ///< It is older than the statements, and taken to be in their first balance.
  };

  /// A match whose entry or record is no longer in force is passed over.
  BankBook(BankRecords given, const std::vector<CashItem>& in_books);
  BankBook(const BankBook&) = delete;
  BankBook& operator=(const BankBook&) = delete;

  /// Null if there is none.
  const Line* line(Position event) const { return value_in(by_event_, event); }
  const Item* item(Position event) const { return find_in(items, event); }

  /// For what a step is recording. A match needs its entry, and its record if it has one.
  void add(const CashItem& item) { items[item.event] = {item, item.amount}; }
  void add(const Timed<BankMatch>& match);

  /// The entries that the members' ledger lacks: charges, interest, transfers, and what is in suspense.
  std::vector<JournalEntry> journal() const;

  BankRecords records;     ///< Without the entries and matches, which are in the lines.
  std::deque<Line> lines;  ///< In order of booking.
  std::map<Position, Item> items;
  std::vector<StatementGap> gaps;
  Date start = eternity;  ///< The first day of any statement.
  ByName<Date> reach;     ///< The last day of each account's statements.

 private:
  void follow(const std::string& account, std::vector<const Timed<BankStatement>*> statements,
              const std::unordered_map<std::string_view, Money>& amounts);

  std::unordered_map<std::string, Line*> by_key_;
  std::unordered_map<Position, Line*> by_event_;
};

/// The key of the balance that a statement brings forward.
std::string brought_forward_key(Position statement);

Book book_of(MatchedAs as);

}  // namespace tuos
