#pragma once

#include "tools/app/billing/previews.hpp"
#include "tools/app/gate/session.hpp"

namespace tuos {

/// The net settlement surplus by day and part, and who receives it (Rules 3.13.12.3(a)).
Report surplus_report(const LogView& view, const PreviewRequest& request);

/// Given a folder, also writes it there as PDF, HTML, XLSX and CSV, whose bytes depend on the request and the position
/// alone.
Report publish_surplus(const Session& session, const PreviewRequest& request, const std::string& folder);

}  // namespace tuos
