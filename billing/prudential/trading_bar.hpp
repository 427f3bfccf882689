#pragma once

#include <optional>
#include <string>

#include "domain/cash_records.hpp"
#include "domain/register.hpp"

namespace tuos {

/// What keeps an account from offering, bidding and declaring.
struct TradingBar {
  std::string member;     ///< The account's member, or its indirect member if only that one is suspended.
  bool has_left = false;  ///< If it has not, it is suspended.

  const char* clause() const { return has_left ? "WESM Rules 2.6.4" : "WESM Rules 3.15.8.4"; }
};

inline std::optional<TradingBar> bar_to_trading(const CashRecords& cash, const Account& account, Moment at) {
  if (cash.may_trade(account.member, at, account.indirect_member)) return std::nullopt;
  return TradingBar{cash.may_trade(account.member, at) ? account.indirect_member : account.member,
                    cash.has_left(account.member, at)};
}

}  // namespace tuos
