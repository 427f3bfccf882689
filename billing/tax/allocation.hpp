#pragma once

#include <vector>

#include "domain/reference.hpp"
#include "domain/run.hpp"

namespace tuos {

/// What one account sold to one counterparty, or bought from it, with the signs of the account's own statement.
struct Trade {
  Money vatable;
  Money free_of_vat;
  Money vat;
  Money withholding_tax;

  void add(const Trade& other, int sign);
  bool operator==(const Trade&) const = default;
};

struct Trades {
  Trade sales;
  Trade purchases;

  bool operator==(const Trades&) const = default;
};

/// Who bought from whom in one period, and the tax on each pair. It follows the market's practice.
///
/// Each buyer's purchases are spread over all sellers in proportion to their sales. A pair bears VAT unless the seller
/// is non-vatable or the buyer zero-rated, and withholding tax if the buyer is a withholding agent and the seller has
/// no tax holiday. The operator takes part untaxed. The pairs are never stored: they follow from each account's two
/// totals.
class Allocation {
 public:
  /// An account's purchases are its trading lines less its sales. Tags and rates are those of the period's last day.
  Allocation(const Lines& lines, const ByName<Money>& sales, Period period, const Reference& reference);

  /// Each account's `vat` and `withholding-tax`: the sums of its rounded pairs.
  Lines tax_lines() const;
  /// By counterparty.
  ByName<Trades> trades_of(const std::string& account) const;

 private:
  /// From the seller's side.
  Trade trade(std::size_t buyer, std::size_t seller) const;

  Percent vat_rate_;
  Percent withholding_rate_;
  std::vector<Account> buyers_;
  std::vector<Account> sellers_;
  std::vector<Money> cells_;
};

}  // namespace tuos
