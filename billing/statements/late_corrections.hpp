#pragma once

#include <functional>
#include <optional>
#include <string>

#include "billing/statements/timetable.hpp"

namespace tuos {

struct LateCorrection {
  std::string cause;
  bool waits_for_final = false;  ///< If it does not, it needs only a recorded reason.
};

/// Whether changing a value of a trading day at this time is too late for its period's final (Rules 3.14.4.4).
std::optional<LateCorrection> late_correction(Date day, Moment at, const Rulebook& rules,
                                              const std::function<bool(Period)>& has_final);

}  // namespace tuos
