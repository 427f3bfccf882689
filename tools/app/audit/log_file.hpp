#pragma once

#include <string>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

// The whole log as one file. docs/log-format.md gives its bytes.

namespace tuos {

/// Checks every event on the way out, and leaves no file if the log is damaged.
Report export_log(const Log& log, Position up_to, const std::string& path);

/// Checks a file by itself: that it is whole and gives the root it names. Returns that head.
Head check_log_file(const std::string& path);

/// Appends the file's events exactly as they are, all or nothing, which gives the same root. The database must hold no
/// events, or the beginning of the same log.
Report restore_log(const Session& session, const std::string& path);

}  // namespace tuos
