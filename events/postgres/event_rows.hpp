#pragma once

#include <string>

#include "events/log.hpp"
#include "events/postgres/connection.hpp"

// Events as rows of tuos.events, in PostgreSQL's binary format.

namespace tuos {

/// The column list for SELECT and COPY.
std::string event_columns(bool with_block = true);

StoredEvent read_event_row(const Rows& rows, int row);
/// From a row of binary COPY.
StoredEvent read_event_row(std::string_view row);

void put_event_row(std::string& out, const Event& event, const Hash& leaf, const Hash& subtree);

}  // namespace tuos
