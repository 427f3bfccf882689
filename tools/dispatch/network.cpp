#include "tools/dispatch/network.hpp"

#include <algorithm>

namespace tuos {
namespace {

/// A breadth-first tree of each AC island, which keeps the loops short.
struct Forest {
  Forest(std::size_t buses, const std::vector<Path>& paths)
      : root(buses, buses), up(buses), depth(buses), in_tree(paths.size()) {
    std::vector<std::vector<std::size_t>> touching(buses);
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (paths[i].is_link) continue;
      touching[paths[i].from].push_back(i);
      touching[paths[i].to].push_back(i);
    }
    for (std::size_t first = 0; first < buses; ++first) {
      if (root[first] != buses) continue;
      root[first] = first;
      std::vector<std::size_t> queue{first};
      for (std::size_t next = 0; next < queue.size(); ++next) {
        const std::size_t bus = queue[next];
        for (const std::size_t line : touching[bus]) {
          const std::size_t other = paths[line].from + paths[line].to - bus;
          if (root[other] != buses) continue;
          root[other] = first;
          up[other] = line;
          depth[other] = depth[bus] + 1;
          in_tree[line] = true;
          queue.push_back(other);
        }
      }
    }
  }

  /// Along a line that is not in the tree, and back through the tree.
  Network::Loop loop_of(std::size_t line, const std::vector<Path>& paths) const {
    Network::Loop loop{{line, paths[line].reactance}};
    for (std::size_t ahead = paths[line].to, behind = paths[line].from; ahead != behind;) {
      const bool forward = depth[ahead] >= depth[behind];
      std::size_t& bus = forward ? ahead : behind;
      const Path& step = paths[up[bus]];
      loop.emplace_back(up[bus], (step.from == bus) == forward ? step.reactance : -step.reactance);
      bus = step.from + step.to - bus;
    }
    double largest = 0;
    for (const auto& term : loop) largest = std::max(largest, std::abs(term.second));
    for (auto& term : loop) term.second /= largest;
    return loop;
  }

  std::vector<std::size_t> root;
  std::vector<std::size_t> up;  ///< The line towards the root.
  std::vector<int> depth;
  std::vector<bool> in_tree;
};

}  // namespace

int Path::piece_at(double flow) const {
  const double size = std::min(std::abs(flow), limits.most);
  return std::max(static_cast<int>(std::ceil((std::sqrt(1 + 8 * size) - 1) / 2)) - 1, 0);
}

double Path::loss_at(double flow) const {
  const int piece = piece_at(flow);
  const double start = piece_start(piece);
  return resistance * start * start / 100 + slope(piece) * (std::abs(flow) - start);
}

Network::Network(std::vector<Bus> all_buses, std::vector<Path> in_service)
    : buses(std::move(all_buses)), paths(std::move(in_service)) {
  const Forest forest(buses.size(), paths);
  island = system = forest.root;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    Path& path = paths[i];
    if (!path.is_link && !forest.in_tree[i]) loops.push_back(forest.loop_of(i, paths));
    const std::size_t low = std::min(system[path.from], system[path.to]);
    const std::size_t high = std::max(system[path.from], system[path.to]);
    path.spans = low != high && path.limits.least < path.limits.most;
    if (path.spans) std::ranges::replace(system, high, low);
  }
}

}  // namespace tuos
