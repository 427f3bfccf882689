#include "tools/dispatch/contingencies.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "tools/dispatch/shift_factors.hpp"

namespace tuos {
namespace {

/// For each path, whether other lines join its two ends.
std::vector<bool> bypassed_paths(const Network& network) {
  std::vector<bool> bypassed;
  bypassed.reserve(network.paths.size());
  for (const Path& path : network.paths)
    bypassed.push_back(path.is_link && network.island[path.from] == network.island[path.to]);
  for (const Network::Loop& loop : network.loops) {
    for (const auto& term : loop) bypassed[term.first] = true;
  }
  return bypassed;
}

/// The line outage distribution factors: how a transfer between the path's ends divides among the other paths.
std::optional<std::vector<double>> shares_of_lost(const ShiftFactors& factors, const Path& path, std::size_t index) {
  constexpr double least_bypass = 1e-9;
  std::optional<std::vector<double>> shares = factors.of_transfer(path.from, path.to);
  if (!shares) return std::nullopt;
  const double bypass = 1 - std::exchange((*shares)[index], 0);
  if (std::abs(bypass) < least_bypass) return std::nullopt;
  for (double& share : *shares) share = std::abs(share / bypass) < negligible ? 0 : share / bypass;
  return shares;
}

}  // namespace

ContingencyStudy::ContingencyStudy(const Network& network, const std::vector<Contingency>& listed) : network_(network) {
  if (listed.empty()) return;
  const std::vector<Path>& paths = network.paths;
  const std::vector<bool> bypassed = bypassed_paths(network);
  const ShiftFactors factors(network);
  for (const Contingency& given : listed) {
    const auto index = static_cast<std::size_t>(std::ranges::find(paths, given.line, &Path::id) - paths.begin());
    if (index == paths.size()) {
      passed_over.push_back(
          fmt::format("the contingency {} is passed over, as {} is out of service", given.id, given.line));
    } else if (!bypassed[index]) {
      passed_over.push_back(fmt::format("the contingency {} is passed over, as without {} no lines join {} to {}",
                                        given.id, given.line, network.buses[paths[index].from].id,
                                        network.buses[paths[index].to].id));
    } else if (auto shares = shares_of_lost(factors, paths[index], index)) {
      trips.push_back({given.id, index, real(given.rating) / 100, std::move(*shares)});
    } else {
      faults.push_back(
          fmt::format("the flows after the contingency {} have no single answer; check the reactances", given.id));
    }
  }
}

std::vector<ContingencyStudy::Overload> ContingencyStudy::overloads(const std::vector<double>& flows,
                                                                    double least) const {
  std::vector<Overload> found;
  for (std::size_t trip = 0; trip < trips.size(); ++trip) {
    for (std::size_t line = 0; line < flows.size(); ++line) {
      if (trips[trip].shares[line] == 0) continue;
      const double flow = flow_after({line, trip}, flows);
      const double beyond = std::abs(flow) - rating({line, trip});
      if (beyond > least) found.push_back({{line, trip, flow >= 0}, beyond});
    }
  }
  return found;
}

}  // namespace tuos
