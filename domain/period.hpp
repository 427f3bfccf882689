#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "domain/date.hpp"
#include "domain/names.hpp"

namespace tuos {

/// A billing period, named by the month in which it ends: 2026-06 runs from 26 May to 25 June (Rules, glossary).
struct Period {
  int year = 2006;
  int month = 7;

  static std::optional<Period> parse(std::string_view text);
  static Period containing(Date day);

  Date first_day() const { return plus(-1).last_day() + 1; }
  Date last_day() const;
  DateRange range() const { return {first_day(), last_day()}; }
  std::vector<Date> days() const;
  Period plus(int months) const;
  /// The market's own count, in which 2006-07 is the first period.
  int number() const { return 12 * (year - 2006) + month - 6; }
  std::string text() const;

  auto operator<=>(const Period&) const = default;
};

/// Reserve is a market of its own only on the days for which the rulebook bills it apart.
enum class Market : std::uint8_t { energy, reserve };
constexpr auto names_of(Market /*tag*/) { return name_list("energy", "reserve"); }
inline constexpr std::array both_markets{Market::energy, Market::reserve};

/// One market's billing of one period: its runs, and the pool of their money.
struct Cycle {
  Period period;
  Market market = Market::energy;

  std::string text() const { return period.text() + (market == Market::reserve ? " reserve" : ""); }
  auto operator<=>(const Cycle&) const = default;
};

/// The period's days, or just the one given. Refuses a day of another period.
std::vector<Date> days_of(Period period, std::optional<Date> only);

}  // namespace tuos
