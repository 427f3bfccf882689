#pragma once

#include "tools/app/access/viewer.hpp"
#include "tools/app/gate/reply.hpp"
#include "tools/app/gate/session.hpp"

namespace tuos {

/// A pair's declaration for a day.
struct DeclarationId {
  ContractParties parties;
  Date day;
  Position number = 0;  ///< Its first event, or zero for whichever is the latest.
};

/// Another's is refused in the same words as one that does not exist.
DeclarationId declaration_numbered(const LogView& now, const Viewer& viewer, Position number);

/// Records a buyer's `confirmation` of each declaration, or its `nullification` of that and all before it. It refuses
/// one that the seller has replaced. After the time for replies it needs a reason. The rows are a receipt.
Report reply_to_declarations(const Session& session, EventType reply, const std::vector<DeclarationId>& declarations,
                             const std::string& reason);

/// The submissions for these days that a viewer may see, and whether the buyer has agreed to each.
Reply list_declarations(const LogView& view, const Viewer& viewer, const std::vector<Date>& days, Date today);

/// One submission's figures, state and history.
Reply show_declaration(const LogView& view, const Viewer& viewer, Position number, Date today);

}  // namespace tuos
