#pragma once

#include <string>
#include <vector>

#include "billing/tax/allocation.hpp"

namespace tuos {

/// A row of an account's allocation, as the operator states it.
struct StatedPair {
  Party counterparty;
  Account tags;
  Trades trades;
};

/// What the account's own settlement says that it traded.
struct OwnTrading {
  Money total;
  std::optional<Money> sales;  ///< Empty where holds make it depend on the rest of the market.
  /// By counterparty: how many pairs, each rounded by itself, its row can hold beside that of the pool.
  ByName<int> further_pairs;
  int further_in_all = 0;  ///< The same for every row.
};

/// An account's VAT and withholding tax, worked out again from its allocation.
///
/// The allocation says in what proportions the account traded with whom, and how each of those is taxed. All else is
/// the account's own: the sums that it sold and bought, its tags, and the rates.
struct OwnTax {
  OwnTax(const Account& own, const OwnTrading& traded, const std::vector<StatedPair>& pairs, Period period,
         const Reference& reference);

  Money vat;
  Money withholding_tax;
  std::vector<std::string> findings;  ///< Where the allocation says otherwise, in words.
};

}  // namespace tuos
