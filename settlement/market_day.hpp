#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "domain/day_inputs.hpp"
#include "domain/rulebook.hpp"
#include "settlement/gap.hpp"
#include "settlement/price_board.hpp"

namespace tuos {

/// Where settlement quantities come from.
enum class Quantities : std::uint8_t { metered, schedule };
constexpr auto names_of(Quantities /*tag*/) { return name_list("metered", "schedule"); }

/// An account's index in `MarketDay::accounts`.
using AccountIndex = std::size_t;

/// A node on one day, with its price and its settlement quantity.
struct NodeDay {
  Node node;
  AccountIndex account = 0;
  const PriceCurve* prices = nullptr;
  const ReadingCurve* reading = nullptr;  ///< With no slots if it is not metered.
  Curve<Energy> quantity;

  /// The reading, or the schedule where there is none.
  Energy flow(int slot) const {
    return reading->slots[slot] ? reading->flow[slot] : energy_of_interval(prices->schedule[slot]);
  }
};

/// The quantities that one seller declared to one buyer at one reference node.
struct ContractDay {
  AccountIndex seller = 0;
  AccountIndex buyer = 0;
  const ContractNodes* nodes = nullptr;
  const ContractCurve* declared = nullptr;
  const PriceCurve* prices = nullptr;  ///< At the reference node.
};

/// A trading day with every name resolved: what the rules work on. Its parts point at each other, so it stays put.
struct MarketDay {
  MarketDay(DayInputs day_inputs, const Register& parties, Quantities quantities);

  const DayInputs inputs;
  const PriceBoard prices;
  std::vector<std::string> accounts;
  AccountIndex operator_index = 0;
  std::vector<NodeDay> nodes;  ///< In order of name.
  std::vector<ContractDay> contracts;
  std::vector<Gap> gaps;
  /// Nodes with a schedule that belong to nobody, and so are not settled.
  std::vector<std::string> unregistered;
};

}  // namespace tuos
