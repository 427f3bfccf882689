#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "domain/names.hpp"
#include "domain/party.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The kinds of statement line, in the order they print. They are stored by name, with a mark on the memo.
enum class Charge : std::uint8_t {
  energy,
  contracts,
  line_rental,  ///< As billed under the hourly rulebook.
  surplus,
  reserve,
  reserve_deduction,
  reserve_recovery,
  transmission_rights,
  administered_differential,
  compensation,
  compensation_recovery,
  exemption,
  held,
  released,
  other,
  market_fee,
  market_fee_vat,
  interest,
  vat,
  withholding_tax,
  line_rental_memo,
  cancelled,  ///< What was held, and is given up.
};
constexpr auto names_of(Charge /*tag*/) {
  return name_list("energy", "contracts", "line-rental", "surplus", "reserve", "reserve-deduction", "reserve-recovery",
                   "transmission-rights", "administered-differential", "compensation", "compensation-recovery",
                   "exemption", "held", "released", "other", "market-fee", "market-fee-vat", "interest", "vat",
                   "withholding-tax", "line-rental", "cancelled");
}

/// Trading lines are what interest is charged on. They sum to zero over the market.
constexpr bool is_trading(Charge charge) { return charge < Charge::market_fee; }

/// The trading lines whose tax is allocated over the whole market. An `other` charge is taxed as a pair of its own.
constexpr bool is_pooled(Charge charge) { return is_trading(charge) && charge != Charge::other; }

constexpr bool is_tax(Charge charge) {
  return charge == Charge::market_fee_vat || charge == Charge::vat || charge == Charge::withholding_tax;
}

/// A memo is for information and stands outside every sum (Rules 3.13.7.2).
constexpr bool is_memo(Charge charge) { return charge >= Charge::line_rental_memo; }

constexpr bool is_of_reserve(Charge charge) { return charge >= Charge::reserve && charge <= Charge::reserve_recovery; }

constexpr bool has_quantity(Charge charge) {
  return charge <= Charge::line_rental || charge == Charge::transmission_rights || charge == Charge::market_fee ||
         charge == Charge::line_rental_memo;
}

/// Reserve is MW held for a twelfth of an hour, which no decimal holds exactly. Its sums are therefore kept twelve
/// times too large, and divided only when they are rounded or shown.
constexpr int divisor_of(Charge charge) { return is_of_reserve(charge) ? 12 : 1; }

inline Exact in_pesos(Charge charge, Exact sum) { return {divide_half_even(sum.units, divisor_of(charge))}; }

inline Money rounded_line(Charge charge, Exact sum) {
  return {narrow(divide_half_even(sum.units, divisor_of(charge) * (Exact::one / Money::one)))};
}

/// An amount and the energy it is for.
template <class Pesos>
struct Billed {
  Energy mwh;
  Pesos amount;

  bool zero() const { return mwh.zero() && amount.zero(); }
  Billed operator-() const { return {-mwh, -amount}; }
  Billed& operator+=(const Billed& other) {
    mwh += other.mwh;
    amount += other.amount;
    return *this;
  }
  bool operator==(const Billed&) const = default;
};

struct LineKey : Party {
  Charge charge = Charge::energy;

  const Party& party() const { return *this; }

  auto operator<=>(const LineKey&) const = default;
};

using Line = Billed<Money>;
/// Rounded lines by party and charge. A zero line is left out.
using Lines = std::map<LineKey, Line>;
/// The same before rounding, and before `divisor_of` is applied.
using Amounts = std::map<LineKey, Billed<Exact>>;

template <class Pesos>
void add_line(std::map<LineKey, Billed<Pesos>>& lines, const LineKey& key, const Billed<Pesos>& more) {
  const auto line = lines.try_emplace(lines.end(), key);
  line->second += more;
  if (line->second.zero()) lines.erase(line);
}

template <class Pesos>
void add_lines(std::map<LineKey, Billed<Pesos>>& lines, const std::map<LineKey, Billed<Pesos>>& more) {
  auto at = lines.begin();
  for (const auto& [key, line] : more) {
    // Both are in order, and mostly have the same keys.
    if (at == lines.end() || at->first != key) at = lines.try_emplace(at, key);
    at->second += line;
    at = at->second.zero() ? lines.erase(at) : std::next(at);
  }
}

/// `now` less `before`, line by line.
inline Lines difference(Lines now, const Lines& before) {
  for (const auto& [key, line] : before) add_line(now, key, -line);
  return now;
}

/// Each party's sum over the charges for which `counts` holds.
inline ByParty<Money> totals_of(const Lines& lines, bool (*counts)(Charge)) {
  ByParty<Money> totals;
  for (const auto& [key, line] : lines) {
    if (counts(key.charge)) totals[key] += line.amount;
  }
  return totals;
}

/// The same lines with an account's members added together, and left blank.
inline Lines by_account(const Lines& lines) {
  Lines merged;
  for (const auto& [key, line] : lines) add_line(merged, {{key.account, ""}, key.charge}, line);
  return merged;
}

inline std::string memo_text(Charge charge) { return is_memo(charge) ? "memo" : ""; }

inline std::string quantity_text(Charge charge, Energy mwh) { return has_quantity(charge) ? mwh.text() : ""; }

}  // namespace tuos
