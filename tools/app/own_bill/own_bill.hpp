#pragma once

#include "projections/own_projection.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

enum class Grain : std::uint8_t { month, day, interval };
constexpr auto names_of(Grain /*tag*/) { return name_list("month", "day", "interval"); }

/// The lines of an own settlement as `settle` gives them, or with `by` a row of quantities, amounts and prices for each
/// month, day or interval. Unless `workbook` is empty, all of these are written there with the supporting data.
Report own_bill(const OwnPeriod& own, std::optional<Grain> by, const std::string& workbook);

/// The lines that the whole period is projected to have, with each member's exposure on its last day.
Report projected_bill(const OwnPeriod& own, const StatedChange& supposed, Moment at);

}  // namespace tuos
