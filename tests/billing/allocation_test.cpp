#include "billing/tax/allocation.hpp"

#include "tests/support/office.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

/// Accounts with any tags, some of which both buy and sell, in amounts from a centavo to billions.
struct RandomTrading {
  RandomTrading(std::uint64_t seed, int count) {
    Random random{seed};
    reference.rules.add({Parameter::vat_rate, "12"});
    reference.rules.add({Parameter::withholding_rate, "2"});
    for (int i = 0; i < count; ++i) {
      const std::string id = fmt::format("A{}", i);
      tags[id] = {
          id, id, Category::customer, id, random.one_in(2), random.one_in(4), random.one_in(4), random.one_in(4)};
      reference.parties.add(tags[id]);
      const auto amount = [&] {
        return Money{random.between(1, narrow(power_of_ten(static_cast<int>(random.between(0, 11)))))};
      };
      sales[id] = random.one_in(2) ? amount() : Money{};
      purchases[id] = random.one_in(2) ? amount() : Money{};
      total += sales[id];
    }
    Money bought;
    for (const auto& entry : purchases) bought += entry.second;
    (bought < total ? purchases : sales)["A0"] += std::max(total - bought, bought - total);
    total = std::max(total, bought);
    for (const auto& [id, sold] : sales) trading.sales[{id, id}] = sold;
    for (const auto& [id, amount] : purchases) trading.purchases[{id, id}] = amount;
  }

  Reference reference;
  ByName<Account> tags;
  ByName<Money> sales;
  ByName<Money> purchases;
  Money total;
  Trading trading;
};

void check_pair(const RandomTrading& market, const std::string& seller, const std::string& buyer, const Trade& sale) {
  const Wide amount = (sale.vatable + sale.free_of_vat()).units;
  const Wide miss =
      amount * market.total.units - Wide{market.sales.at(seller).units} * market.purchases.at(buyer).units;
  EXPECT_TRUE(std::max(miss, -miss) < market.total.units) << seller << " to " << buyer;
  const bool taxed = !market.tags.at(seller).non_vatable && !market.tags.at(buyer).zero_rated;
  const bool withheld = market.tags.at(buyer).withholding_agent && !market.tags.at(seller).tax_holiday;
  EXPECT_LE(std::abs(sale.vat.units * 100 - (taxed ? narrow(amount) * 12 : 0)), 50);
  EXPECT_LE(std::abs(sale.withholding_tax.units * 100 + (withheld ? narrow(amount) * 2 : 0)), 50);
}

TEST(Allocating, RowsAndColumnsAreExactAndEachCellIsWithinACentavo) {
  for (std::uint64_t seed = 1; seed <= 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const RandomTrading market(seed, seed == 60 ? 650 : static_cast<int>(seed));
    const Allocation allocation(market.trading, {2026, 6}, market.reference);
    Lines taxes;
    Trade all;
    for (const auto& [id, sold] : market.sales) {
      Trades sum;
      const Party party{id, id};
      const auto by_member = allocation.trades_of(id);
      for (const auto& [other, trades] : value_in(by_member, party)) {
        if (sold.positive()) check_pair(market, id, other.account, trades.sales);
        sum.sales.add(trades.sales, 1);
        sum.purchases.add(trades.purchases, 1);
      }
      EXPECT_EQ(sum.sales.vatable + sum.sales.free_of_vat(), sold);
      EXPECT_EQ(sum.purchases.vatable + sum.purchases.free_of_vat(), -market.purchases.at(id));
      add_line(taxes, {party, Charge::vat}, {{}, sum.sales.vat + sum.purchases.vat});
      add_line(taxes, {party, Charge::withholding_tax},
               {{}, sum.sales.withholding_tax + sum.purchases.withholding_tax});
      all.add(sum.sales, 1);
      all.add(sum.purchases, 1);
    }
    EXPECT_EQ(allocation.tax_lines(), taxes);
    EXPECT_EQ(all, Trade{});
  }
}

}  // namespace
}  // namespace tuos::testing
