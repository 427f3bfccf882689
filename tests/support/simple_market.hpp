#pragma once

#include <array>
#include <map>
#include <string>

#include "tests/support/office.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {

/// A small random market held as plain rows of text, with a model of its settlement in exact fractions. The model
/// shares no arithmetic with the engine.
class SimpleMarket {
 public:
  static constexpr std::array days{"2026-06-24", "2026-06-25"};

  /// The rows of one input file. The key is the cells that identify a row, and the value the rest.
  struct File {
    std::string header;
    std::map<std::string, std::string> rows;

    std::string text() const;
  };
  using Files = std::map<std::string, File>;

  explicit SimpleMarket(std::uint64_t seed);

  /// Everything needed to settle the two days.
  const Files& opening() const { return opening_; }
  /// A random correction of one reading, contract, price, owner or fee: a file with new values for some known rows.
  Files correction();

  /// The lines that these files settle to, fees included.
  static Centavos settle(const Files& files);

  Random random;

 private:
  std::string price_cells();
  std::string owner_cells(const std::string& node);

  Files opening_;
};

}  // namespace tuos::testing
