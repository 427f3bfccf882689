#pragma once

#include <set>
#include <vector>

#include "billing/tax/controlled_rounding.hpp"
#include "domain/reference.hpp"
#include "domain/run.hpp"

namespace tuos {

/// What one account sold to one counterparty, or bought from it, with the signs of the account's own statement.
struct Trade {
  Money vatable;
  Money zero_rated;  ///< Because the seller is non-vatable.
  Money ecozone;     ///< Because only the buyer is zero-rated.
  Money vat;
  Money withholding_tax;

  Money free_of_vat() const { return zero_rated + ecozone; }
  void add(const Trade& other, int sign);
  bool operator==(const Trade&) const = default;
};

struct Trades {
  Trade sales;
  Trade purchases;

  void add(const Trades& other, int sign);
  bool operator==(const Trades&) const = default;
};

Trades total_of(const ByParty<Trades>& trades);

/// In an adjustment of a period that another system billed, the counterparty of all that was billed there.
constexpr const char* opening_counterparty = "(opening history)";

using BuyerAndSeller = std::pair<std::string, std::string>;

/// What is to be allocated. The sales and purchases are positive, and have the same sum.
struct Trading {
  ByParty<Money> sales;
  ByParty<Money> purchases;

  /// A charge between two parties, outside the pool. What is held of one is negative.
  struct Pair {
    Party buyer;
    Party seller;
    Money amount;
  };
  std::vector<Pair> pairs;
  Money Trade::* class_of_non_vatable = &Trade::zero_rated;
};

struct TaxedParty {
  Party party;
  Account tags;
  WithholdingRates rates;
};

/// How one pair is taxed, at the rates of a period's last day.
class TaxRates {
 public:
  TaxRates(Period period, const Reference& reference, Money Trade::* class_of_non_vatable = &Trade::zero_rated);
  /// Needs the reference to be still there. The operator is untaxed, whatever the tags.
  TaxedParty taxed(const Party& party, const Account& tags) const;
  /// With the sign of the amount, which is the seller's side if that is positive.
  Trade trade(const TaxedParty& buyer, const TaxedParty& seller, Money amount) const;

 private:
  const Register* parties_;
  Date day_;
  Percent vat_rate_;
  Percent withholding_rate_;
  Money Trade::* class_of_non_vatable_;
};

/// Who bought from whom in one period, and the tax on each pair. It follows the market's practice.
///
/// Each buyer's purchases are spread over all sellers in proportion to their sales. A pair bears VAT unless the seller
/// is non-vatable or the buyer zero-rated, and withholding tax if the buyer is a withholding agent and the seller has
/// no tax holiday. The operator takes part untaxed. The pooled pairs are never stored: they follow from each party's
/// two totals.
class Allocation {
 public:
  /// Rates are those of the period's last day, and tags those of the member's last day with the account.
  Allocation(const Trading& trading, Period period, const Reference& reference);

  /// Takes in the pairs of another, or with a negative sign their opposites. They keep their own tags and rates.
  void add(Allocation other, int sign = 1);

  /// From the first day of the earliest period that it allocates.
  DateRange days() const;
  /// Each party's `vat` and `withholding-tax`: the sums of its rounded pairs.
  Lines tax_lines() const;
  /// For each member of the account, by counterparty.
  ByParty<ByParty<Trades>> trades_of(const std::string& account) const;
  /// What was withheld between these members, as a positive amount. Pairs with nothing are left out.
  std::map<BuyerAndSeller, Money> withheld(const std::set<BuyerAndSeller>& asked) const;
  /// The pairs of members that it has: all, or those of one member.
  std::set<BuyerAndSeller> pairs_of(const std::string& member) const;

 private:
  struct OwnPair {
    TaxedParty buyer;
    TaxedParty seller;
    Money amount;
  };

  Trade pooled_trade(std::size_t buyer, std::size_t seller) const;

  Period period_;
  TaxRates rates_;
  std::vector<TaxedParty> buyers_;
  std::vector<TaxedParty> sellers_;
  RoundedTable cells_;
  std::vector<OwnPair> pairs_;
  std::vector<Allocation> added_;
  int sign_ = 1;  ///< With which it was added to another.
};

}  // namespace tuos
