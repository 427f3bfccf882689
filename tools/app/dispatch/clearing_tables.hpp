#pragma once

#include "tools/dispatch/cleared.hpp"
#include "tools/io/documents/table.hpp"

namespace tuos {

enum class ClearingTable : std::uint8_t { nodes, flows, reserves, constraints, summary };
constexpr auto names_of(ClearingTable /*tag*/) {
  return name_list("nodes", "flows", "reserves", "constraints", "summary");
}

Table clearing_table(const std::vector<Cleared>& intervals, ClearingTable which);

}  // namespace tuos
