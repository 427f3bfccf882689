#pragma once

#include "billing/bank/bank_book.hpp"

namespace tuos {

/// What is still open between the bank and the books. It stays small, however long the two have agreed.
struct BankStanding {
  static BankStanding of(const BankBook& book);

  /// Takes in a later record of the books that no entry shows. False for one that bears on the balance brought
  /// forward, which only the whole book can tell.
  bool add(const CashItem& item);

  /// How many records should have been on a statement by now.
  std::size_t overdue() const;

  struct Suspense {
    Position entry = 0;
    Moment booked;
    Moment entered;
    Money left;
    bool is_brought_forward = false;
  };

  struct Gap {
    std::string account;
    Money amount;
    std::string text;
  };

  std::vector<Suspense> suspense;  ///< In order of booking.
  std::vector<Gap> gaps;
  Date start = eternity;
  ByName<Date> reach;
  std::map<Date, std::size_t> unshown;  ///< How many records of each day wait for an entry.
  std::set<Position> paid_lists;        ///< The payouts of which an entry shows a line, by batch.
};

}  // namespace tuos
