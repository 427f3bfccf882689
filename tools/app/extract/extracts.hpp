#pragma once

#include "tools/app/access/viewer.hpp"
#include "tools/io/documents/row_stream.hpp"

// What is in force over any dates, with only one trading day or one run in memory at a time. docs/extracts.md has the
// columns. The view's store and the viewer must outlive a stream.

namespace tuos {

using Extract = std::unique_ptr<RowStream>;

/// The best publication of each price, or with `outranked` every one.
Extract extract_prices(const LogView& view, DateRange days, bool outranked = false);

/// Each node's flow as settlement takes it: with shared meters split, and notified corrections in place.
Extract extract_readings(const LogView& view, const Viewer& viewer, DateRange days);

/// Imported quantities, and the declarations that count.
Extract extract_contracts(const LogView& view, const Viewer& viewer, DateRange days);

/// The statements of each period that has one of the days: its final and adjustments, or else its latest preliminary.
Extract extract_lines(const LogView& view, const Viewer& viewer, DateRange days);

/// For the Renewable Energy Registrar (Rules 5.2.1.6): what each node injected and withdrew in each billing period.
Extract extract_registrar(const LogView& view, const Viewer& viewer, DateRange days);

}  // namespace tuos
