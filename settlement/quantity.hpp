#pragma once

#include "domain/register.hpp"

namespace tuos {

/// The gross energy settlement quantity is the net metered flow, except that injection at a customer's node with no
/// embedded generation is not accounted for (Rules 3.13.6(a)).
inline Energy settlement_quantity(const Node& node, Energy flow) {
  const bool untraceable = node.kind == NodeKind::customer && !node.embedded_generation && flow.positive();
  return untraceable ? Energy{} : flow;
}

}  // namespace tuos
