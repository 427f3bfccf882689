#pragma once

#include <compare>
#include <cstdint>

#include "domain/names.hpp"

// The catalogue of charges. A charge without a row, or a row without one of its columns, does not compile.

namespace tuos {

/// The kinds of statement line. They are stored by name, with a mark on a memo.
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
  cancelled,       ///< What was held, and is given up.
  end_of_charges,  ///< No charge: it counts them.
};
constexpr auto charge_count = static_cast<std::size_t>(Charge::end_of_charges);

/// What a debt is made of, in the order in which a receipt pays it.
enum class Component : std::uint8_t { interest, fees, energy, vat };
constexpr auto names_of(Component /*tag*/) { return name_list("interest", "fees", "energy", "vat"); }

namespace charge_trait {

/// Trading lines sum to zero over the market. A memo is for information and stands outside every sum (Rules 3.13.7.2).
enum class Section : std::uint8_t { trading, fee, interest, tax, memo };
/// Tax is allocated over the whole market, or worked out for the charge's own two parties, or is VAT on the fee,
/// or follows the terms that were held.
enum class Taxed : std::uint8_t { no, pooled, as_pair, as_fee, as_held };
/// Whether a change in it bears interest on an adjustment (Rules 3.14.9.1).
enum class Interest : std::uint8_t { none, borne };
/// What its quantity is. `spot_mwh` is energy at the price of a node, and `reserve` is MW, which no line shows.
enum class Measure : std::uint8_t { none, spot_mwh, mwh, reserve };
/// Whether the regulator can hold it, or whether it is itself what goes on hold or comes off.
enum class Holding : std::uint8_t { never, possible, moves };
/// Whether a member can work it out from public prices and its own data, or needs those of the whole market.
enum class Data : std::uint8_t { own = 1, market };  // Zero is a row that ends too soon.

struct Row {
  Charge charge;
  std::string_view name;
  std::string_view title;
  Section section;
  Taxed taxed;
  Interest interest;
  std::optional<Component> component;  ///< What it is collected as.
  Measure measure;
  Holding holding;
  Data data;
};

struct Catalogue {
  using enum Charge;
  /// In the order in which a statement's lines are stored and printed, so rows never change places.
  static constexpr std::array<Row, charge_count> rows{{
      {energy, "energy", "Energy at spot prices", Section::trading, Taxed::pooled, Interest::borne, Component::energy,
       Measure::spot_mwh, Holding::possible, Data::own},
      {contracts, "contracts", "Bilateral contracts", Section::trading, Taxed::pooled, Interest::borne,
       Component::energy, Measure::spot_mwh, Holding::possible, Data::own},
      {line_rental, "line-rental", "Line rental", Section::trading, Taxed::pooled, Interest::borne, Component::energy,
       Measure::mwh, Holding::possible, Data::own},
      {surplus, "surplus", "Share of the net settlement surplus", Section::trading, Taxed::pooled, Interest::borne,
       Component::energy, Measure::none, Holding::possible, Data::market},
      {reserve, "reserve", "Reserve provided", Section::trading, Taxed::pooled, Interest::borne, Component::energy,
       Measure::reserve, Holding::possible, Data::own},
      {reserve_deduction, "reserve-deduction", "Reserve not delivered", Section::trading, Taxed::pooled,
       Interest::borne, Component::energy, Measure::reserve, Holding::possible, Data::own},
      {reserve_recovery, "reserve-recovery", "Reserve cost recovery", Section::trading, Taxed::pooled, Interest::borne,
       Component::energy, Measure::reserve, Holding::possible, Data::market},
      {transmission_rights, "transmission-rights", "Transmission rights", Section::trading, Taxed::pooled,
       Interest::borne, Component::energy, Measure::mwh, Holding::possible, Data::own},
      {administered_differential, "administered-differential", "Administered price differential", Section::trading,
       Taxed::pooled, Interest::borne, Component::energy, Measure::none, Holding::possible, Data::market},
      {compensation, "compensation", "Additional compensation", Section::trading, Taxed::pooled, Interest::borne,
       Component::energy, Measure::none, Holding::possible, Data::market},
      {compensation_recovery, "compensation-recovery", "Recovery of additional compensation", Section::trading,
       Taxed::pooled, Interest::borne, Component::energy, Measure::none, Holding::possible, Data::market},
      {exemption, "exemption", "Exemption from a re-price", Section::trading, Taxed::pooled, Interest::borne,
       Component::energy, Measure::none, Holding::never, Data::market},
      {held, "held", "Held by order of the regulator", Section::trading, Taxed::as_held, Interest::none,
       Component::energy, Measure::none, Holding::moves, Data::market},
      {released, "released", "Released from a hold", Section::trading, Taxed::as_held, Interest::none,
       Component::energy, Measure::none, Holding::moves, Data::market},
      {other, "other", "Other charges", Section::trading, Taxed::as_pair, Interest::borne, Component::energy,
       Measure::none, Holding::possible, Data::own},
      {market_fee, "market-fee", "Market fee", Section::fee, Taxed::as_fee, Interest::none, Component::fees,
       Measure::mwh, Holding::never, Data::own},
      {market_fee_vat, "market-fee-vat", "VAT on the market fee", Section::tax, Taxed::no, Interest::none,
       Component::fees, Measure::none, Holding::never, Data::own},
      {interest, "interest", "Interest", Section::interest, Taxed::no, Interest::none, Component::interest,
       Measure::none, Holding::never, Data::market},
      {vat, "vat", "VAT on trading", Section::tax, Taxed::no, Interest::none, Component::vat, Measure::none,
       Holding::never, Data::market},
      {withholding_tax, "withholding-tax", "Withholding tax", Section::tax, Taxed::no, Interest::none,
       Component::energy, Measure::none, Holding::never, Data::market},
      {line_rental_memo, "line-rental", "Line rental (a memo, not in the total)", Section::memo, Taxed::no,
       Interest::none, std::nullopt, Measure::mwh, Holding::never, Data::own},
      {cancelled, "cancelled", "Held and now cancelled (a memo, not in the total)", Section::memo, Taxed::no,
       Interest::none, std::nullopt, Measure::none, Holding::moves, Data::own},
  }};
};
static_assert(std::ranges::count(Catalogue::rows, Data{}, &Row::data) == 0, "a row lacks its last columns");

}  // namespace charge_trait

constexpr const charge_trait::Row& traits_of(Charge charge) {
  return row_in<charge_trait::Catalogue::rows, &charge_trait::Row::charge>(charge);
}

/// Charges sort as their rows stand. That order says nothing else about them, so there is no test for a range.
constexpr std::strong_ordering operator<=>(Charge a, Charge b) { return &traits_of(a) <=> &traits_of(b); }
constexpr bool operator<(Charge a, Charge b) { return &traits_of(a) < &traits_of(b); }
bool operator<=(Charge a, Charge b) = delete;
bool operator>(Charge a, Charge b) = delete;
bool operator>=(Charge a, Charge b) = delete;

/// In order.
inline constexpr auto all_charges = [] {
  std::array<Charge, charge_count> all{};
  std::ranges::transform(charge_trait::Catalogue::rows, all.begin(), &charge_trait::Row::charge);
  return all;
}();

constexpr auto names_of(Charge /*tag*/) {
  std::array<std::string_view, charge_count> names;
  for (const Charge each : all_charges) names.at(static_cast<std::size_t>(each)) = traits_of(each).name;
  return names;
}

/// A name that a billed charge shares with a memo means the billed one, whose row comes first.
template <>
inline std::optional<Charge> named<Charge>(std::string_view name) {
  for (const Charge each : all_charges) {
    if (same_letters(traits_of(each).name, name)) return each;
  }
  return std::nullopt;
}

inline std::string charge_title(Charge charge) { return std::string(traits_of(charge).title); }

constexpr bool is_trading(Charge charge) { return traits_of(charge).section == charge_trait::Section::trading; }
constexpr bool is_tax(Charge charge) { return traits_of(charge).section == charge_trait::Section::tax; }
constexpr bool is_memo(Charge charge) { return traits_of(charge).section == charge_trait::Section::memo; }
constexpr bool is_pooled(Charge charge) { return traits_of(charge).taxed == charge_trait::Taxed::pooled; }
constexpr bool is_paired(Charge charge) { return traits_of(charge).taxed == charge_trait::Taxed::as_pair; }
constexpr bool bears_fee_vat(Charge charge) { return traits_of(charge).taxed == charge_trait::Taxed::as_fee; }
constexpr bool bears_interest(Charge charge) { return traits_of(charge).interest == charge_trait::Interest::borne; }
constexpr bool is_of_reserve(Charge charge) { return traits_of(charge).measure == charge_trait::Measure::reserve; }
constexpr bool is_spot_energy(Charge charge) { return traits_of(charge).measure == charge_trait::Measure::spot_mwh; }
constexpr bool has_quantity(Charge charge) {
  return is_spot_energy(charge) || traits_of(charge).measure == charge_trait::Measure::mwh;
}
constexpr bool can_be_held(Charge charge) { return traits_of(charge).holding == charge_trait::Holding::possible; }
constexpr bool moves_hold(Charge charge) { return traits_of(charge).holding == charge_trait::Holding::moves; }
constexpr bool needs_whole_market(Charge charge) { return traits_of(charge).data == charge_trait::Data::market; }

}  // namespace tuos
