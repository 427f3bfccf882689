#pragma once

#include "tools/dispatch/network.hpp"

namespace tuos {

/// The DC power flow of a network's lines, solved once for any transfer. The network must outlive it.
class ShiftFactors {
 public:
  explicit ShiftFactors(const Network& network);

  /// For each path, its part of one MW that is sent between two buses of one AC island. A link takes none. Empty if
  /// negative reactances cancel the others, so that the flows have no single answer.
  std::optional<std::vector<double>> of_transfer(std::size_t from, std::size_t to) const;

 private:
  /// A bus that was taken out of the equations, with its susceptance to each bus that was left.
  struct Star {
    std::size_t bus = 0;
    double total = 0;
    std::vector<std::pair<std::size_t, double>> arms;
  };

  const Network& network_;
  std::vector<Star> stars_;
  bool solved_ = false;
};

}  // namespace tuos
