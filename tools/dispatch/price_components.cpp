#include "tools/dispatch/price_components.hpp"

#include <algorithm>

#include "tools/dispatch/linear_program.hpp"

namespace tuos {
namespace {

/// For each bus, the mean over its system: by load, or plain if the system has none.
std::vector<double> system_means(const Network& network, const std::vector<double>& values,
                                 const std::vector<double>& loads) {
  const std::size_t count = network.buses.size();
  std::vector<double> load(count);
  std::vector<double> weights(count);
  std::vector<double> sums(count);
  for (std::size_t bus = 0; bus < count; ++bus) load[network.system[bus]] += loads[bus];
  for (std::size_t bus = 0; bus < count; ++bus) {
    const double weight = load[network.system[bus]] > negligible ? loads[bus] : 1;
    weights[network.system[bus]] += weight;
    sums[network.system[bus]] += weight * values[bus];
  }
  std::vector<double> means;
  for (const std::size_t system : network.system) means.push_back(sums[system] / weights[system]);
  return means;
}

/// The prices, up to a constant in each system, that the shadow prices alone would set in the same network without
/// losses. They are the duals of a programme whose flows cost their shadow prices.
std::vector<double> congestion_alone(const Network& network, const std::vector<double>& shadows) {
  LinearProgram program;
  for (std::size_t bus = 0; bus < network.buses.size(); ++bus)
    program.add_row({0, 0}, network.system[bus] == bus ? LinearProgram::basic : LinearProgram::at_least);
  for (std::size_t i = 0; i < network.paths.size(); ++i) {
    const Path& path = network.paths[i];
    const bool counts = !path.is_link || path.spans;
    const int column =
        counts ? program.add_column({-1, 1}, shadows[i], LinearProgram::basic) : program.add_column({0, 0}, 0);
    program.put(static_cast<int>(path.from), column, -1);
    program.put(static_cast<int>(path.to), column, 1);
  }
  for (const Network::Loop& loop : network.loops) {
    const int row = program.add_row({0, 0}, LinearProgram::at_least);
    for (const auto& [path, weight] : loop) program.put(row, static_cast<int>(path), weight);
  }
  return solve(program).duals;
}

}  // namespace

std::vector<BusPrice> price_components(const Network& network, const std::vector<double>& prices,
                                       const std::vector<double>& shadows, const std::vector<double>& loads) {
  const bool lossy = std::ranges::any_of(network.paths, [](const Path& path) { return path.resistance > 0; });
  const bool congested = std::ranges::any_of(shadows, [](double shadow) { return std::abs(shadow) > negligible; });
  const std::vector<double> congestion =
      lossy && congested ? congestion_alone(network, shadows) : std::vector<double>(network.buses.size());
  const std::vector<double> mean_price = system_means(network, prices, loads);
  const std::vector<double> mean_congestion = system_means(network, congestion, loads);
  std::vector<BusPrice> all;
  for (std::size_t bus = 0; bus < network.buses.size(); ++bus) {
    BusPrice& at = all.emplace_back(BusPrice{rounded<Price>(prices[bus]), rounded<Price>(mean_price[bus])});
    at.congestion = lossy ? rounded<Price>(congestion[bus] - mean_congestion[bus]) : at.price - at.smp;
    at.loss = at.price - at.smp - at.congestion;
  }
  return all;
}

}  // namespace tuos
