#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Every proposal and override, with who proposed, approved, carried out or overrode.
Report list_proposals(const LogView& now);

/// The exact figures and the cautions of one.
Report show_proposal(const LogView& now, Position proposal);

/// Approves exactly those figures, as an authenticated person other than the proposer. It carries nothing out: the step
/// is run again, and lands only if it would still record the same.
Report approve_proposal(const Session& session, Position proposal);

}  // namespace tuos
