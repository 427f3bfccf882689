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

/// The latest submission of a pair for a day.
struct Submission : Declaration {
  Date day;
  ContractParties parties;
};

/// Those that their buyers have not answered and still may, in order of day.
std::vector<Submission> awaiting_reply(const LogView& view, Date today);

/// What each batch declared for each pair in the intervals of a day, over all its nodes.
using Declared = std::map<std::pair<ContractParties, Position>, Series<Energy>>;
Declared declared_on(const LogView& view, Date day);

Energy total_of(const Series<Energy>& series);

}  // namespace tuos
