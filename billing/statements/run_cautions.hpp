#pragma once

#include "billing/statements/bill.hpp"
#include "billing/statements/dispute.hpp"

namespace tuos {

// What the Rules allow in a run, but its issuer should know. `earlier` are the runs of its period and market.

/// A run after its due time, and an adjustment that would cost a dispute its interest.
std::vector<Message> run_cautions(const Run& run, const std::vector<Run>& earlier, const ByName<Dispute>& disputes,
                                  const Rulebook& rules);

/// For a final of the reserve market: whether the period's energy runs have billed all its reserve already.
bool bills_reserve_again(const Billing& energy, const std::vector<Run>& energy_runs);

/// A run after its last day, and a final with no preliminary.
std::vector<std::string> timing_warnings(const Run& run, const std::vector<Run>& earlier, const Rulebook& rules);

/// A warning if the day's year has no holidays loaded.
std::vector<std::string> holiday_warnings(const Calendar& calendar, std::initializer_list<Date> days);

}  // namespace tuos
