#pragma once

#include "projections/log_view.hpp"
#include "tools/dispatch/cleared.hpp"

namespace tuos {

/// Draws the merit order and the congested lines into a folder, with the figures. Of several intervals, the merit
/// order is that of the one with the most load. Returns a sentence that says what was written.
std::string file_clearing(const LogView& view, const std::vector<Cleared>& intervals, const std::string& folder);

}  // namespace tuos
