#pragma once

#include "billing/cash/books.hpp"

namespace tuos {

enum class ItemKind : std::uint8_t { receipt, reversal, payout, refund, returned, funds, security, opening };
constexpr auto names_of(ItemKind /*tag*/) {
  return name_list("receipt", "reversal", "payout", "refund", "return", "other funds", "security", "opening balance");
}

/// Money that the books say came into the operator's accounts at the bank, or left them.
struct CashItem {
  Position event = 0;
  Position batch = 0;
  Moment at;
  ItemKind kind = ItemKind::receipt;
  std::string member;
  std::string reference;
  Money amount;  ///< Money in is positive.

  /// Such as "receipt B-17 of CAMIA".
  std::string text() const;
};

/// In the order of the log. A move between the bank account and the deposits is none, since the operator holds both.
/// With `after`, only those of later events.
std::vector<CashItem> cash_items(const Books& books, Position after = 0);

/// The run and the event, so that the bank can tell a repeated list from a new one.
std::string bank_reference(const Timed<Payout>& payout);
/// The id of the payment file of a payout or a refund, by its batch.
std::string payment_file_id(Position batch);
/// What a member quotes when it pays. A slip in typing it makes no other member's.
std::string payment_reference(const std::string& member);

}  // namespace tuos
