#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The tax that each buyer withheld from each seller, against its certificates. `member` may be empty.
Report list_certificates(const LogView& view, std::optional<Period> only, const std::string& member, bool only_missing);

}  // namespace tuos
