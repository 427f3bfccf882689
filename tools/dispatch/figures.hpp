#pragma once

#include <cmath>
#include <limits>

#include "domain/units.hpp"

// Floating point stays inside tools/dispatch. These are the ways in and out.

namespace tuos {

constexpr double unbounded = std::numeric_limits<double>::infinity();
/// Less than this, in MW or in PHP/MWh, is the solver's noise.
constexpr double negligible = 1e-6;

template <class Number>
double real(Number number) {
  return static_cast<double>(number.units) / static_cast<double>(Number::one);
}

/// In two steps, so that noise does not decide which way an exact half goes.
template <class Number>
Number rounded(double value) {
  constexpr int finer = 100;
  const double scaled = std::round(value * static_cast<double>(Number::one) * finer);
  return {narrow(divide_half_even(static_cast<Wide>(scaled), finer))};
}

inline std::string mw_text(double mw) { return rounded<Power>(mw).text() + " MW"; }

struct Range {
  double least = -unbounded;
  double most = unbounded;
};

}  // namespace tuos
