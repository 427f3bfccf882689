#pragma once

#include <map>
#include <string>

#include "billing/tax/allocation.hpp"
#include "domain/opening.hpp"
#include "domain/tax_records.hpp"

namespace tuos {

/// The tax that members withheld in one cycle.
struct Withheld {
  std::map<BuyerAndSeller, Money> pairs;
  /// In place of the pairs, where an opening does not tell them.
  ByName<Money> by_buyer;
  ByName<Money> by_seller;
};

/// What each member's lines withheld as a buyer, less what was withheld from it as a seller. Zeros are left out.
ByName<Money> net_withheld(const Lines& lines);
/// The same from opening balances.
ByName<Money> net_withheld(const OpeningBalances& balances);

/// The pairs are known if the balances, which may be null, list them, or if there is only one buyer or one seller.
Withheld withheld_in_opening(const Lines& lines, const OpeningBalances* balances);

/// What one cycle's certificates come to.
struct Certified {
  void add(const Certificate& certificate);

  std::map<BuyerAndSeller, Money> pairs;
  ByName<Money> by_buyer;
  ByName<Money> by_seller;
};

/// A buyer cannot certify more than it withheld from a seller. Why this certificate does, or nothing. The other two
/// are those of its cycle, and it must be among the certified.
std::string fault_in_certificate(const Certificate& certificate, const Certified& certified, const Withheld& withheld);

}  // namespace tuos
