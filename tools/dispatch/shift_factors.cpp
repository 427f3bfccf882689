#include "tools/dispatch/shift_factors.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

namespace tuos {
namespace {

using Susceptances = std::map<std::size_t, double>;

/// Their sum, or zero if they all but cancel.
double net_susceptance(const Susceptances& arms) {
  double sum = 0;
  double size = 0;
  for (const auto& arm : arms) {
    sum += arm.second;
    size += std::abs(arm.second);
  }
  return std::abs(sum) > negligible * size ? sum : 0;
}

}  // namespace

// Star-mesh elimination. The bus with the fewest neighbours goes first, which keeps the mesh sparse.
ShiftFactors::ShiftFactors(const Network& network) : network_(network) {
  std::vector<Susceptances> mesh(network.buses.size());
  for (const Path& path : network.paths) {
    if (!path.is_link) mesh[path.to][path.from] = mesh[path.from][path.to] += 1 / path.reactance;
  }
  std::set<std::pair<std::size_t, std::size_t>> waiting;
  const auto queue = [&](std::size_t bus) {
    if (!mesh[bus].empty()) waiting.emplace(mesh[bus].size(), bus);
  };
  for (std::size_t bus = 0; bus < mesh.size(); ++bus) queue(bus);
  while (!waiting.empty()) {
    const auto next =
        std::ranges::find_if(waiting, [&](const auto& each) { return net_susceptance(mesh[each.second]) != 0; });
    if (next == waiting.end()) return;
    const std::size_t bus = next->second;
    waiting.erase(next);
    const Star& star = stars_.emplace_back(Star{bus, net_susceptance(mesh[bus]), {mesh[bus].begin(), mesh[bus].end()}});
    for (const auto& [one, to_one] : star.arms) {
      waiting.erase({mesh[one].size(), one});
      mesh[one].erase(bus);
      for (const auto& [other, to_other] : star.arms) {
        if (other != one) mesh[one][other] += to_one * to_other / star.total;
      }
      queue(one);
    }
  }
  solved_ = true;
}

std::optional<std::vector<double>> ShiftFactors::of_transfer(std::size_t from, std::size_t to) const {
  if (!solved_) return std::nullopt;
  std::vector<double> injections(network_.buses.size());
  injections[from] = 1;
  injections[to] = -1;
  for (const Star& star : stars_) {
    for (const auto& [bus, susceptance] : star.arms) injections[bus] += injections[star.bus] * susceptance / star.total;
  }
  std::vector<double> angles(injections.size());
  for (const Star& star : std::views::reverse(stars_)) {
    double sum = injections[star.bus];
    for (const auto& [bus, susceptance] : star.arms) sum += susceptance * angles[bus];
    angles[star.bus] = sum / star.total;
  }
  std::vector<double> flows;
  flows.reserve(network_.paths.size());
  for (const Path& path : network_.paths)
    flows.push_back(path.is_link ? 0 : (angles[path.from] - angles[path.to]) / path.reactance);
  return flows;
}

}  // namespace tuos
