#pragma once

#include "tests/laws/back_office.hpp"
#include "tests/laws/features.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {

// The files of a small market that trades on one day in each of three periods. G1 and G2 sell, and B1, B2 and P buy.
// P is also the system operator, and so owes in both markets. N takes over B2's account, and RIGHT turns out to have
// been B1's member all along.

/// It pays every bill in time, but its receipts may be entered late.
constexpr const char* paying_member = "P";
/// The others, who do as they please.
inline const std::vector<std::string> careless_members{"G1", "G2", "B1", "B2", "N", "RIGHT"};
constexpr std::array<Period, 3> traded_periods{{{2026, 6}, {2026, 7}, {2026, 8}}};

inline Date trading_day(Period period) { return period.last_day() - 15; }
/// The first and the last interval of G2's claim, and of its exemption.
std::pair<std::string, std::string> claimed_intervals();

class MarketFacts {
 public:
  MarketFacts(Random& random, const Features& features);

  std::string parameters() const;
  /// With `corrected`, B1's member is RIGHT.
  std::string accounts(bool corrected) const;
  std::string nodes() const;
  /// The prices, readings, contract, reserve and another charge of a period's day.
  std::vector<std::string> trading(Period period) const;
  std::string corrected_reading(Period period) const;
  std::string ordered_prices() const;
  std::string exemption() const;
  /// A hold on a period before the last, and releases of all of it by the last.
  std::pair<std::string, std::string> hold_and_releases(const std::string& id, Period held) const;

 private:
  const std::string& any_of(const std::vector<std::string>& some) const;
  /// A row for each interval of a day. Four hours have values of their own, and the rest are zero.
  std::string day_rows(Date day, const std::function<std::string(const std::string& end, std::size_t hour)>& row) const;

  Random& random_;
  const Features& features_;
  ByName<std::string> tags_;
};

}  // namespace tuos::testing
