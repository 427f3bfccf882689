#pragma once

#include <string>

#include "events/event.hpp"
#include "events/postgres.hpp"

// Events as rows of tuos.events, in PostgreSQL's binary format.

namespace tuos {

struct StoredEvent {
  Event event;
  Hash leaf_hash;
  Hash subtree_hash;        ///< Of the largest perfect subtree that ends with this event.
  bool well_formed = true;  ///< False if a column is null that never may be, or has the wrong size.
};

/// The column list for SELECT and COPY.
std::string event_columns(bool with_block = true);

StoredEvent read_event_row(const Rows& rows, int row);
/// From a row of binary COPY, into an event that is still empty.
void read_event_row(std::string_view row, StoredEvent& stored);

void put_event_row(std::string& out, const Event& event, const Hash& leaf, const Hash& subtree);

}  // namespace tuos
