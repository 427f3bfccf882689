#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/row_stream.hpp"

namespace tuos {

/// The significant variations of price in and between trading intervals (Rules 1.3.1.4, 10.4.1), in order of time. A
/// region's load-weighted price varies significantly if it differs by more than `price_variation_percent` from its own
/// in the interval before, or from the system's in the same interval. It rests on published prices and schedules alone.
Table price_variations(const LogView& view, DateRange days);

/// The same as a stream.
std::unique_ptr<RowStream> extract_price_variations(const LogView& view, DateRange days);

}  // namespace tuos
