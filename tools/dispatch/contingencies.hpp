#pragma once

#include "tools/dispatch/network.hpp"

namespace tuos {

/// One line, in one direction, after one contingency.
struct Watch {
  std::size_t line = 0;  ///< Indexes of a path and of a trip.
  std::size_t trip = 0;
  bool forward = true;

  double sign() const { return forward ? 1 : -1; }
  auto operator<=>(const Watch&) const = default;
};

/// What the listed contingencies would do to a network (Rules 3.6.1.4(f), (k)). Every bus keeps its injection and every
/// other link its flow, so the lines take up what the lost path carried.
class ContingencyStudy {
 public:
  struct Trip {
    std::string id;
    std::size_t path = 0;
    double rating = 1;           ///< Of each line, as a multiple of its limit.
    std::vector<double> shares;  ///< What each path takes up of the lost flow. One that takes none is not watched.
  };
  struct Overload {
    Watch watch;
    double mw = 0;  ///< Beyond the rating.
  };

  /// The network must outlive it.
  ContingencyStudy(const Network& network, const std::vector<Contingency>& listed);

  /// `flows` are those of all the paths before the contingency.
  double flow_after(const Watch& watch, const std::vector<double>& flows) const {
    return flows[watch.line] + trips[watch.trip].shares[watch.line] * flows[trips[watch.trip].path];
  }
  double rating(const Watch& watch) const { return trips[watch.trip].rating * network_.paths[watch.line].limits.most; }
  /// Such as "AB after N1-BC".
  std::string name(const Watch& watch) const {
    return network_.paths[watch.line].id + " after " + trips[watch.trip].id;
  }
  /// Every line that a contingency would leave more than `least` MW beyond its rating, in order of trip.
  std::vector<Overload> overloads(const std::vector<double>& flows, double least) const;

  std::vector<Trip> trips;
  std::vector<std::string> passed_over;  ///< Why a contingency cannot be studied in this network.
  std::vector<std::string> faults;       ///< Why the network is not fit for the study.

 private:
  const Network& network_;
};

}  // namespace tuos
