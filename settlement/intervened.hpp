#pragma once

#include <vector>

#include "domain/reference.hpp"

namespace tuos {

/// Where and when the market was under intervention or suspension on one day.
class Intervened {
 public:
  Intervened(const Reference& reference, Date day);

  /// The intervals in which any part of it was.
  const SlotSet& slots() const { return any_; }
  const SlotSet& of_region(Region region) const { return regions_.at(static_cast<std::size_t>(region)); }
  /// The island that the node, or its off-take point, is administered with in an interval; or null.
  const std::string* island_of(const Node& node, int slot) const;
  /// The intervals in which the node was administered for any reason.
  SlotSet of_node(const Node& node) const;
  /// The nodes of the islands that are administered in an interval.
  std::vector<std::string> island_nodes(int slot) const;
  /// The declarations that cover an interval.
  std::vector<Position> events(int slot) const;

 private:
  struct Island {
    std::set<std::string> nodes;
    SlotSet slots;

    bool holds(const Node& node) const { return nodes.contains(node.id) || nodes.contains(node.offtake); }
  };

  SlotSet any_;
  std::array<SlotSet, 3> regions_;
  ByName<Island> islands_;
  std::vector<std::pair<SlotSet, Position>> declarations_;
};

/// The earlier days like this one, latest first: other holidays for a holiday, and otherwise the same weekday
/// (APDM 4.2.1.1), as far back as the rulebook looks (APDM 4.2.1.4.1).
std::vector<Date> similar_days(Date day, const Rulebook& rules);

}  // namespace tuos
