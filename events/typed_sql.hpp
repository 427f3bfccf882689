#pragma once

#include <pqxx/pqxx>

#include "events/postgres.hpp"

namespace tuos {

/// Runs `work` in a libpqxx transaction on the server that a connection has reached, and commits. It uses only what
/// libpqxx 6.4 and 7 share. Failures are thrown as DatabaseError.
void with_typed_sql(const Connection& beside, const std::function<void(pqxx::work&)>& work);

}  // namespace tuos
