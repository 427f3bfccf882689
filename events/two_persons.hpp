#pragma once

#include "events/event.hpp"

// What takes a second person's approval, where the rulebook asks for two. The catalogue says it of each type.

namespace tuos {

/// The step under which the event is proposed, such as "final 2026-06". Empty if the event alone asks for no approval.
std::string step_needing_approval(const Event& event);

/// Whether it only says what the bank's statement shows.
inline bool is_bank_fact(const Event& event) {
  return traits_of(type_of(event)).persons == trait::Persons::one_for_the_bank;
}

/// Whether it sets or voids something that may weaken the controls. Only the rulebook that results can tell.
bool may_weaken_controls(const Event& event);

}  // namespace tuos
