#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Records a member's leaving or return, or an indirect member's suspension or its end. A repeat records nothing.
Report change_membership(const Session& session, const Membership& change, const std::string& reason);

/// Records a later deadline for a notice.
Report extend_deadline(const Session& session, Position notice, Moment due, const std::string& reason);

}  // namespace tuos
