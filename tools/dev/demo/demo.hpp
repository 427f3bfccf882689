#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Bills an invented market through the same use cases as the commands, and leaves its files in `folder`. Refuses a
/// database that holds anything but the defaults or an earlier demo.
Report run_demo(Settings settings, const std::string& folder);

}  // namespace tuos
