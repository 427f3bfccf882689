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

constexpr std::string_view copy_header("PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0", 19);
constexpr std::string_view copy_trailer("\377\377");
void put_event_row(std::string& out, const Event& event, const Hash& leaf, const Hash& subtree);

}  // namespace tuos
