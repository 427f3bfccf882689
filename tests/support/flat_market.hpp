#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

/// A market whose figures can be worked out in the head. In every interval ALON sells 3 MWh and BAYO 1, and CAPIZ buys
/// 2.5 and DAGAT 1.5, all as scheduled and at one price. So a day at PHP 1,000 comes, with VAT, to 967,680 for ALON,
/// 322,560 for BAYO, -806,400 for CAPIZ and -483,840 for DAGAT. The lending rate is 6%.
class FlatMarket : public ::testing::Test, public Office {
 public:
  FlatMarket();

  /// Registers the nodes G-ALON, G-BAYO, L-CAPIZ and L-DAGAT for one day, and imports its prices and readings.
  void trade(const char* date, int price = 1000) const;
  /// Trades 25 June 2026 and issues that final, which is due on 27 July at 15:00.
  void bill_june() const;
  /// Writes `given.csv` and returns the command that imports it.
  std::string importing(const std::string& text, const std::string& at) const;
  void pay(const std::string& reference, const std::string& member, const std::string& amount,
           const std::string& at) const;
  /// Some columns of a command's rows, as "a b; c d". A blank cell is "-".
  std::string cells(const std::string& command, const std::vector<std::string>& columns) const;
};

}  // namespace tuos::testing
