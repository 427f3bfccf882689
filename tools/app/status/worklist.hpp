#pragma once

#include "tools/app/status/survey.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// All that the operator has to do, or with `member` all that it has to. `sees_all` says that the asker may see
/// the whole log.
Report worklist_report(const LogView& now, Moment at, const std::string& member, const Obstacle& obstacle,
                       bool sees_all);

/// The operator's again, in the columns of its home page. `action` holds the advice that answers each item.
Report what_needs_doing(const LogView& now, Moment at, const Obstacle& obstacle);

/// For people, with at most so many items. It says how many more there are.
void show_work(const Work& work, Report& report, std::size_t most = 30);

}  // namespace tuos
