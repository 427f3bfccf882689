#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "domain/register.hpp"

namespace tuos {

enum class MarketSize : std::uint8_t { small, national };
constexpr auto names_of(MarketSize /*tag*/) { return name_list("small", "national"); }

enum class Plant : std::uint8_t { load, thermal, solar, battery };

struct InventedNode {
  Node node;
  Plant plant = Plant::load;
  std::int64_t size = 0;  ///< Peak or capacity, in kW.
  std::int64_t loss = 0;  ///< Marginal loss at full demand, in millionths of the price.
  /// How far a local constraint moves its price, in thousandths of the constraint's cost.
  std::int64_t shift = 0;
};

struct InventedContract {
  std::size_t seller = 0;  ///< Indexes of nodes.
  std::size_t buyer = 0;
  std::int64_t cover = 0;  ///< Thousandths of the buyer's schedule.
  bool at_buyer = false;   ///< Whether the buyer's node is the reference.
};

/// Who takes part in an invented market. The companies are made up.
struct InventedMarket {
  /// A small market has 12 accounts, 24 nodes and 12 contracts; a national one 600, 1,200 and 1,200. `scale`
  /// multiplies the nodes and contracts.
  InventedMarket(MarketSize size, int scale, std::uint64_t its_seed);

  std::uint64_t seed;
  /// Whether its contracts name the seller's and the buyer's nodes, as the hourly rulebook needs.
  bool names_own_nodes;
  std::vector<Account> accounts;
  std::vector<InventedNode> nodes;
  std::vector<InventedContract> contracts;
};

}  // namespace tuos
