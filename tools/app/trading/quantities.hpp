#pragma once

#include "tools/app/access/viewer.hpp"
#include "tools/io/documents/report.hpp"

// The readings and contracts in force that a viewer may see, as tables and charts.
namespace tuos {

/// With no node, each node's total. With one, its days, or for a single day its intervals. A shared meter stands as a
/// node.
Report show_readings(const LogView& view, const Viewer& viewer, const std::vector<Date>& days, const std::string& node);

/// The same for the contracts that count, by pair. A blank party stands for any.
Report show_contracts(const LogView& view, const Viewer& viewer, const std::vector<Date>& days,
                      const ContractParties& parties);

}  // namespace tuos
