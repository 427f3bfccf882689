#pragma once

#include <optional>

#include "domain/register.hpp"

namespace tuos {

struct NodeMisfit {
  const char* field;
  const char* cause;
};

/// What a node is registered with that one of its kind cannot have, if anything.
inline std::optional<NodeMisfit> misfit_for_kind(const Node& node) {
  const bool customer = node.kind == NodeKind::customer;
  if (!node.zone.empty() && !customer)
    return NodeMisfit{"zone", "only a customer's node can be in a pricing zone (WESM Rules 3.2.3.1)"};
  if (node.price_taker && customer)
    return NodeMisfit{"price_taker", "only a plant can be a price taker (WESM Rules 3.6.1.6)"};
  if (!node.host.empty() && customer)
    return NodeMisfit{"host", "only a generator or storage node can be embedded at a host"};
  if (!node.offtake.empty() && !customer)
    return NodeMisfit{"offtake", "only a customer's node can be behind an off-take point"};
  return std::nullopt;
}

}  // namespace tuos
