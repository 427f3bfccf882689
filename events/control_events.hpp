#pragma once

#include <vector>

#include "events/event.hpp"

namespace tuos {

// Who proposed, approved, carried out and overrode. No amount depends on these. A person is "token NAME" or "login
// ROLE".

/// A step that waits for a second person.
struct Proposal {
  std::string step;  ///< Such as "final 2026-06". A later proposal of the same step makes this one lapse.
  std::string person;
  std::vector<std::string> figures;  ///< In words.
  std::string digest;                ///< Of all that the step would record.
  std::vector<std::string> cautions;
  std::string override_reason;
};

/// A proposal's approval, or its carrying out.
struct Endorsement {
  Position proposal = 0;
  std::string person;
  std::string digest;
};

/// The cautions that the rest of its batch was recorded in spite of.
struct Override {
  std::string person;  ///< Empty if nobody was authenticated.
  std::string reason;
  std::vector<std::string> cautions;
};

Event to_event(const Proposal& proposal);
/// `type` is that of an approval or an execution.
Event to_event(const Endorsement& endorsement, EventType type, const std::string& step);
Event to_event(const Override& passed);

Proposal read_proposal(const Event& event);
Endorsement read_endorsement(const Event& event);
Override read_override(const Event& event);

}  // namespace tuos
