#pragma once

#include <map>
#include <memory>

#include "settlement/day_book.hpp"

namespace tuos {

/// What each account withdrew, as a positive number, for sharing amounts out in proportion.
struct Withdrawals {
  void add(AccountIndex account, int slot, Energy quantity) {
    if (!quantity.negative()) return;
    by_account[account][slot] -= quantity;
    total[slot] -= quantity;
  }

  std::map<AccountIndex, Curve<Energy>> by_account;
  Curve<Energy> total;
  /// How a publication says whose withdrawal it is.
  ShareBasis basis = ShareBasis::nobody;
  std::vector<Region> regions;
  std::function<void(int slot, SharedAmount& shared)> narrow_down;  ///< Optional.
};

/// The amounts to share in some intervals, each with the rule's labels and own figures.
struct SharedAmounts {
  SlotSet slots;
  Curve<Exact> amount;
  std::map<int, Working> workings;
  std::string item;
  bool is_private = false;  ///< As a `NotedShare` is.
};

/// Posts each account's share, or gives the amount to the operator where nobody withdrew. The rule's last three
/// figures must be the market's amount, the account's withdrawal and the market's.
void post_by_withdrawal(const Rule& rule, SharedAmounts amounts, const std::shared_ptr<const Withdrawals>& withdrawals,
                        const MarketDay& market, DayBook& book);

}  // namespace tuos
