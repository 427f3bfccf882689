#pragma once

#include "domain/advice.hpp"

namespace tuos {

enum class StatusTopic : std::uint8_t {
  timetable,
  dispute,
  claim,
  declaration,
  gap,
  caution,
  changed,
  opening,
  cash,
  suspension,
  proposal,
  next
};
constexpr auto names_of(StatusTopic /*tag*/) {
  return name_list("timetable", "dispute", "claim", "declaration", "gap", "caution", "changed", "opening", "cash",
                   "suspension", "proposal", "next");
}

struct StatusItem {
  StatusTopic topic = StatusTopic::next;
  std::string subject;  ///< A next step has none.
  std::string due;
  Message state;
  Message step;            ///< The advice that answers it, if any does.
  std::string timetabled;  ///< The step's last day, where an item of the timetable already gives that.
};

}  // namespace tuos
