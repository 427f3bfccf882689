#pragma once

#include "billing/comparison/stated_figures.hpp"

namespace tuos {

/// Ours less theirs, by cause. The parts add up to the whole.
template <class Pesos>
struct Causes {
  Pesos quantity;  ///< The difference in quantity, at their price.
  Pesos price;     ///< The difference in price, on our quantity.
  Pesos unexplained;

  Pesos whole() const { return quantity + price + unexplained; }
};

struct ComparedLine {
  std::string account;
  Charge charge = Charge::energy;
  Money ours;
  Money theirs;
  Causes<Money> causes;
  bool differs = false;  ///< By more than the tolerance, and than rounding accounts for.
};

/// A stated interval, hour or day that differs.
struct ComparedCell {
  std::string account;
  Charge charge = Charge::energy;
  std::string node;
  StatedCell figures;
  Causes<Exact> causes;
};

/// Our lines against stated ones. docs/own-bill.md has the method.
class Comparison {
 public:
  /// `is_own` says that our shares of the market's amounts are worked out from published rates.
  explicit Comparison(Money tolerance, bool is_own = false) : tolerance_(tolerance), is_own_(is_own) {}

  /// Needs figures that are sorted and matched, and our lines by account. Compares every line that they hold.
  void add(const StatedFigures& stated, const Lines& ours);

  std::vector<ComparedLine> lines;
  std::vector<ComparedCell> worst;  ///< The largest first.
  std::map<Date, Exact> by_day;     ///< Of the lines that differ.

 private:
  void add_line(const StatedFigures& stated, const StatedLine& theirs, const Line& ours, ComparedLine line);

  Money tolerance_;
  bool is_own_;
};

}  // namespace tuos
