#pragma once

#include <map>
#include <string>

#include "domain/charge_catalogue.hpp"
#include "domain/party.hpp"
#include "domain/units.hpp"

namespace tuos {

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
