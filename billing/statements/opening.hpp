#pragma once

#include "billing/statements/bill.hpp"

namespace tuos {

// Periods that another system billed.

/// Refuses a run that is given, since only what was computed here has workings.
void require_computed(const RunOrder& order);

/// A period afresh less what its runs have billed. A quantity that an opening did not give is not taken to have
/// changed, and neither is anything else unless an amount has.
Lines unbilled_lines(const Lines& afresh, const std::vector<Run>& runs, const Billing& billing);

/// Says so if an opening has the charges of the other market, which would then be billed twice. Otherwise empty.
std::string caution_market(const Run& opening, const Rulebook& rules);

/// Cautions for the first adjustment of an opening: signs that the two do not cover the same charges, accounts or days.
std::vector<std::string> caution_opening(const Run& adjustment, const std::vector<Run>& earlier,
                                         const PeriodResult& settled);

}  // namespace tuos
