#pragma once

#include <cstdint>
#include <string>

#include "domain/moment.hpp"
#include "domain/names.hpp"
#include "domain/run.hpp"

namespace tuos {

/// The steps in the life of a dispute (Rules 3.14.5.3, 3.14.5.4, 3.14.8, 3.14.9.1).
enum class Step : std::uint8_t { noticed, upheld, rejected, lodged, resolved, court_ordered, withdrawn };
constexpr auto names_of(Step /*tag*/) {
  return name_list("noticed", "upheld", "rejected", "lodged", "resolved", "court-ordered", "withdrawn");
}

struct DisputeStep {
  std::string dispute;
  Step step = Step::noticed;
  RunId run;  ///< The run whose statement is disputed.
  std::string account;
  std::string member;  ///< Whose statement it is. Events of version 1 name none.
  Moment at;
  std::string reason;
  std::string override_reason;  ///< Why the step was taken outside its window, or empty.
  Position event = 0;
  std::optional<Date> received;  ///< For a decision: when the member got it, if that is known and was looked up.
};

}  // namespace tuos
