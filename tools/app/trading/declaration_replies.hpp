#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Records a buyer's `confirmation` of the seller's latest declaration for a day, or its `nullification` of them all.
/// After the time for replies it needs a reason.
Report reply_to_declaration(const Session& session, EventType reply, const ContractParties& parties, Date day,
                            const std::string& reason);

/// Every submission for these days, and whether the buyer has agreed to it.
Report list_declarations(const LogView& view, const std::vector<Date>& days);

}  // namespace tuos
