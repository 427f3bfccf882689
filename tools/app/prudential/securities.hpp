#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

Report list_securities(const LogView& view, Date today);

/// Records interest, a drawdown, a restoration or a refund, if billing/prudential/security_rules.hpp allows it. The
/// member is filled in. A reference that is seen again records nothing.
Report move_security(const Session& session, SecurityMove move, const std::string& reason,
                     const std::string& file_path = "");

/// Records an exemption, its cancellation, or a projection (Rules 3.15.2, 3.15.4). A cancelled exemption comes back
/// only to a member that owes nothing overdue and has a clean record.
Report rule_on_member(const Session& session, const MemberRuling& ruling, const std::string& reason);

}  // namespace tuos
