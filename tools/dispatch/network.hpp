#pragma once

#include <string>
#include <vector>

#include "domain/network.hpp"
#include "tools/dispatch/figures.hpp"

namespace tuos {

/// A line or an HVDC link that is in service.
struct Path {
  std::string id;
  std::size_t from = 0;  ///< Indexes of buses.
  std::size_t to = 0;
  bool is_link = false;
  double reactance = 0;
  double resistance = 0;
  Range limits;
  bool spans = false;  ///< For a link: whether it is the first to join two AC islands.

  // The loss curve (Rules 3.6.4.2(a)). Piece k is k + 1 MW wide, and the last has no end.
  int pieces() const { return resistance > 0 ? piece_at(limits.most) + 1 : 0; }
  static double piece_start(int piece) { return piece * (piece + 1.0) / 2; }
  double slope(int piece) const { return resistance * (piece_start(piece) + piece_start(piece + 1)) / 100; }
  /// The piece that a flow in either direction lies in.
  int piece_at(double flow) const;
  double loss_at(double flow) const;
};

/// The network as it stands in one interval.
struct Network {
  Network(std::vector<Bus> all_buses, std::vector<Path> in_service);

  /// Around a loop, the sum of weight x flow is zero. That is the DC power flow (Rules 3.6.1.4(i)) without its angles.
  /// The largest weight is 1.
  using Loop = std::vector<std::pair<std::size_t, double>>;

  std::vector<Bus> buses;
  std::vector<Path> paths;
  std::vector<Loop> loops;
  std::vector<std::size_t> island;  ///< For each bus, the first bus that lines join it to.
  std::vector<std::size_t> system;  ///< The same for lines and links.
};

}  // namespace tuos
