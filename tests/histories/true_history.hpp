#pragma once

#include "tests/histories/history_log.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {

/// It pays every bill and meets every call in time.
constexpr const char* punctual = "P";

inline const std::vector<std::string> history_members{"A", "B", "C", "D", operator_account, punctual};

/// What must hold at every step: the journal balances and agrees with the balances, and the bank has what really moved.
void check_books(const Books& books, Moment at);

/// It has no default on record, and none is due or unmet.
void check_in_good_standing(const Books& books, const std::string& member, Moment at);

/// What the payouts of an entry came to, by member.
ByName<Money> paid_by(const HistoryLog& log, std::size_t number);

/// Enters it, and checks the books and that a payout passed nothing that was held.
bool enter_and_check(HistoryLog& log, std::size_t number, const Entry& entry);

/// Some months of what really happened, entered in order of time and with no slip.
class TrueHistory {
 public:
  /// In a `plain` one A and B only sell, and only bills, receipts, rates, holidays and payouts occur.
  TrueHistory(Random& random, bool plain, Bills bills);

  /// One that might have been entered at this time, on some books.
  Entry invent(Entry::Kind kind, Moment at, const Books& books);
  Entry::Kind any_kind();
  const std::string& any_member();
  /// Everybody pays, and all is paid out. Then nothing may be left.
  void settle_everything();

  HistoryLog log;
  std::vector<Entry> entries;
  Moment now;

 private:
  bool add(const Entry& entry);
  void pay_punctually(Moment until);
  void meet_calls();
  void invent_run(Entry& entry, const Books& books);
  Money up_to(Money most);
  std::size_t any_entry(const std::function<bool(const Entry&)>& wanted);

  Random& random_;
  bool plain_;
  int references_ = 0;
  Period period_{2026, 1};
};

}  // namespace tuos::testing
