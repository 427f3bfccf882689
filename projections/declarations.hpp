#pragma once

#include <map>
#include <span>

#include "domain/day_inputs.hpp"
#include "projections/log_view.hpp"
#include "settlement/declaration.hpp"

namespace tuos {

/// Each pair's submissions for the day, in order. Silence is agreement unless the pair's terms require confirmation.
/// A confirmation is of the latest submission, and a nullification of all so far.
std::map<ContractParties, std::vector<Declaration>> fold_declarations(std::span<const Event> events, Date day,
                                                                      const Reference& reference);

/// The same for a day of the log, without reading any block.
std::map<ContractParties, std::vector<Declaration>> declarations_on(const LogView& view, Date day);

}  // namespace tuos
