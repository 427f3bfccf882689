#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "domain/names.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The kinds of statement line, in the order they print. They are stored by name.
enum class Charge : std::uint8_t { energy, contracts, surplus, market_fee, interest };
constexpr auto names_of(Charge /*tag*/) {
  return name_list("energy", "contracts", "surplus", "market-fee", "interest");
}

/// Trading lines are what a preview shows and what interest is charged on. They sum to zero over the market.
constexpr bool is_trading(Charge charge) { return charge < Charge::market_fee; }

constexpr bool has_quantity(Charge charge) { return charge != Charge::surplus && charge != Charge::interest; }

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

struct LineKey {
  std::string account;
  Charge charge = Charge::energy;

  auto operator<=>(const LineKey&) const = default;
};

using Line = Billed<Money>;
/// Rounded lines by account and charge. A zero line is left out.
using Lines = std::map<LineKey, Line>;
/// The same before rounding.
using Amounts = std::map<LineKey, Billed<Exact>>;

template <class Pesos>
void add_line(std::map<LineKey, Billed<Pesos>>& lines, const LineKey& key, const Billed<Pesos>& more) {
  const auto line = lines.try_emplace(key).first;
  line->second += more;
  if (line->second.zero()) lines.erase(line);
}

template <class Pesos>
void add_lines(std::map<LineKey, Billed<Pesos>>& lines, const std::map<LineKey, Billed<Pesos>>& more) {
  for (const auto& [key, line] : more) add_line(lines, key, line);
}

/// `now` less `before`, line by line.
inline Lines difference(Lines now, const Lines& before) {
  for (const auto& [key, line] : before) add_line(now, key, -line);
  return now;
}

inline std::string quantity_text(Charge charge, Energy mwh) { return has_quantity(charge) ? mwh.text() : ""; }

}  // namespace tuos
