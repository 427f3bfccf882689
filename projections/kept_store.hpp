#pragma once

#include "events/log.hpp"
#include "projections/kept_state.hpp"

// The kept state in the table tuos_views.kept: one row, sealed with the log's root and the program's build.

namespace tuos {

/// The stored state, if it can be used.
struct StoredState {
  std::string bytes;  ///< Empty if there is none, or another build of the program made it.
  std::string fault;  ///< Why it cannot be used, if it is damaged or is of another log.
};

/// The state is stored compressed, since fetching it takes longer than unpacking it. Each is empty if it fails.
std::string compressed(std::string_view bytes);
std::string expanded(std::string_view bytes);

/// `up_to` only chooses the connection. A table that is missing or closed to the role holds nothing.
StoredState load_kept(const Log& log, Position up_to);

/// Replaces what is stored, in a transaction of its own that takes no writer's turn and waits for no standby. Returns
/// false if the server refuses.
bool store_kept(const Log& log, const KeptState& state);
void drop_kept(const Log& log);

}  // namespace tuos
