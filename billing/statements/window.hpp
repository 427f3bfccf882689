#pragma once

#include <string>

#include "domain/errors.hpp"
#include "domain/moment.hpp"

namespace tuos {

/// The time allowed for a step.
struct Window {
  std::string step;
  Date last_day;
  std::string clause;
};

/// Refuses a step taken after its window unless a reason for overriding it is given. Returns the reason to record,
/// which is empty for a step taken in time.
inline std::string enforce(const Window& window, Moment at, const std::string& override_reason) {
  if (at.date() <= window.last_day) return "";
  if (override_reason.empty()) {
    throw Refusal("the last day for {} was {} (WESM Rules {}). To go ahead anyway, record why with {}.", window.step,
                  window.last_day.text(), window.clause, input_for("override", "REASON"));
  }
  return override_reason;
}

}  // namespace tuos
