#pragma once

#include <vector>

#include "billing/statements/bill.hpp"
#include "domain/message.hpp"
#include "domain/run.hpp"

namespace tuos {

/// The id of the next run of this kind. Refuses one that cannot be issued at `at` after the period's `earlier` runs. A
/// run that was voided keeps its name.
RunId next_run(Cycle cycle, RunKind kind, Moment at, const std::vector<Run>& earlier, const std::vector<RunId>& voided);

/// Draws up a run from the period as settled at the order's position (Rules 3.14.4, 3.14.5, 3.14.9). An adjustment is
/// the whole market afresh less all that was billed, and has no statements if nothing differs. Refuses gaps.
/// `closed`, if given, gets the whole period's lines, before anything that was billed is taken off.
Run draw_up(const RunOrder& order, const PeriodResult& settled, const std::vector<Run>& earlier, const Billing& billing,
            Lines* closed = nullptr);

/// Such as TS-WF-240F-0000003. The serial is the statement's place in its run, from 1.
std::string statement_number(const RunId& run, std::size_t serial);

/// A period and its market, as advice names them.
std::vector<Input> inputs_of(Cycle cycle);

}  // namespace tuos
