#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "domain/names.hpp"
#include "domain/provenance.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The operator's books of account.
enum class Book : std::uint8_t {
  bank,
  deposits,
  receivable,
  prepaid,
  payable,
  held,  ///< Payable to a member whose payouts are held.
  default_interest,
  other_funds,
  security,
  to_collect_on_hold,  ///< Settled, and not billed by order of the regulator.
  to_pay_on_hold,
  // The members' ledger posts to none of the rest.
  suspense,
  bank_charges,
  bank_interest,
  own_funds,
  in_transit,
  operator_fees,  ///< What the market has paid the operator, or owes it, for its fees.
  fee_income,
  vat_payable
};
constexpr auto names_of(Book /*tag*/) {
  return name_list("assets:bank", "assets:security-deposits", "assets:receivable", "liabilities:prepaid",
                   "liabilities:payable", "liabilities:payable-held", "liabilities:default-interest",
                   "liabilities:other-funds", "liabilities:security", "assets:on-hold", "liabilities:on-hold",
                   "liabilities:suspense", "expenses:bank-charges", "income:bank-interest", "equity:own-funds",
                   "assets:in-transit", "assets:operator-fees", "income:market-fees", "liabilities:vat-payable");
}

/// A debit is positive.
struct Movement {
  Book book = Book::bank;
  std::string party;  ///< The member or run of a sub-account, or empty.
  Money amount;
};

/// A double entry: its movements add up to zero.
struct JournalEntry {
  Moment at;
  Position event = 0;
  std::string description;
  std::vector<Movement> movements;
};

}  // namespace tuos
