#pragma once

#include <functional>
#include <optional>

#include "projections/log_view.hpp"
#include "tools/app/publishing/public_file.hpp"

namespace tuos {

/// What is to be published.
struct PublicScope {
  Period period;
  std::optional<Date> day;

  std::string text() const { return day ? day->text() : period.text(); }
};

struct PublicOutcome {
  DateRange days;
  std::vector<std::string> runs;
  std::vector<std::string> notes;     ///< For everybody.
  std::vector<std::string> warnings;  ///< For the operator alone.
  std::vector<Message> cautions;
};

/// Makes the files, and hands each to `take` under its path, in order. A period that has a run is taken as of that
/// run, so that the files agree with its statements. Refuses days that have not ended, and gaps that stop any run.
PublicOutcome make_public_files(const LogView& now, const PublicScope& scope, Moment at,
                                const std::function<void(const PublicFile&)>& take);

}  // namespace tuos
