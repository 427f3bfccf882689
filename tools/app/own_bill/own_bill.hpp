#pragma once

#include "projections/own_period.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

enum class Grain : std::uint8_t { month, day, interval };
constexpr auto names_of(Grain /*tag*/) { return name_list("month", "day", "interval"); }

/// The lines of an own settlement as `settle` gives them, or with `by` a row of quantities, amounts and prices for each
/// month, day or interval. Unless `workbook` is empty, all of these are written there with the supporting data.
Report own_bill(const OwnPeriod& own, std::optional<Grain> by, const std::string& workbook);

}  // namespace tuos
