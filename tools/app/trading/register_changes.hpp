#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Gives a node another owner on some days, and keeps all else that the register says of it on each of them. A repeat
/// records nothing.
Report transfer_node(const Session& session, const std::string& node, const std::string& account, DateRange days,
                     const std::string& reason);

/// Records the decision that a pricing error notice ends with the prices as they are (Rules 3.10.5).
Report end_pricing_error(const Session& session, const std::string& id, const std::string& reason);

}  // namespace tuos
