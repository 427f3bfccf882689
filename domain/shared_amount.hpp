#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/charge.hpp"
#include "domain/interval.hpp"
#include "domain/period.hpp"
#include "domain/register.hpp"

namespace tuos {

// What the operator publishes of the amounts that all members share (Rules 3.11.1.1(i)). docs/publishing.md has the
// rules.

/// What an account's part of a shared amount is in proportion to.
enum class ShareBasis : std::uint8_t {
  loss_paid,        ///< Pesos, measured from the lowest component.
  congestion_paid,  ///< Likewise.
  withdrawal,
  customer_withdrawal,
  net_withdrawal,  ///< Each node's, over the intervals together.
  injection,
  surplus_share,  ///< Its size.
  line,           ///< The size of the period's rounded line.
  nobody,         ///< The operator keeps it.
  not_public      ///< The charge rests on an order that is not published.
};
constexpr auto names_of(ShareBasis /*tag*/) {
  return name_list("loss-paid", "congestion-paid", "withdrawal", "customer-withdrawal", "net-withdrawal", "injection",
                   "surplus-share", "line", "nobody", "not-public");
}

/// A basis is in pesos or in MWh. Either is kept to the decimals of `Exact`.
inline Exact as_basis(Energy quantity) { return {quantity.units * (Exact::one / Energy::one)}; }

struct SharedAmount {
  Market market = Market::energy;
  Charge charge = Charge::surplus;
  std::string item;  ///< A part of the surplus, a link, a claim's number, an order, or the rounding.
  ShareBasis basis = ShareBasis::nobody;
  IntervalRange intervals;          ///< Those of the basis. A claim's lie before the day on which it is billed.
  std::vector<Region> regions;      ///< Whose nodes count.
  std::vector<std::string> except;  ///< Nodes that do not, nor those behind them.
  /// These two are withheld together, if either would show a member's figure.
  std::optional<Exact> amount;
  std::optional<Exact> total;
  Exact rate;  ///< The amount over the total.
  /// Where whole centavos go by largest remainder: the fraction of one from which a share is rounded away from zero.
  std::optional<Fraction> rounds_up_from;
  std::optional<Price> lowest;  ///< The component from which what was paid is measured.

  /// An account's part, in pesos.
  Exact part_for(Exact own) const;
  /// Takes the amount and the total, and the rate from them.
  void share(Exact whole, Exact all);
  /// The same for an amount that goes by largest remainder among these bases.
  void share_out(Money whole, const std::vector<Exact>& bases);
  bool operator==(const SharedAmount&) const = default;
};

/// Whether a charge can be a shared amount.
bool is_shared(Charge charge);

}  // namespace tuos
