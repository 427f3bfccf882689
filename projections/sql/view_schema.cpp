#include <algorithm>

#include "domain/names.hpp"
#include "events/postgres/ownership.hpp"
#include "events/postgres/writers_lock.hpp"
#include "projections/sql/views.hpp"

namespace tuos {
namespace {

struct Shape {
  bool is_view = false;
  std::string columns;
  std::string query;
};

ByName<Shape> shapes_in(Connection& transaction, const std::string& schema) {
  const Rows rows = transaction.query(
      "SELECT relname::text, relkind = 'v', coalesce((SELECT string_agg(concat_ws(' ', attname, format_type(atttypid, "
      "atttypmod), attnotnull), ',' ORDER BY attnum) "
      "FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped), ''), "
      "coalesce(replace(pg_get_viewdef(oid), $1 || '.', ''), '') "
      "FROM pg_class c WHERE relnamespace = to_regnamespace($1) AND relkind IN ('r', 'v')",
      {schema});
  ByName<Shape> shapes;
  for (int row = 0; row < rows.size(); ++row)
    shapes[std::string(rows.bytes(row, 0))] = {rows.integer(row, 1) != 0, std::string(rows.bytes(row, 2)),
                                               std::string(rows.bytes(row, 3))};
  return shapes;
}

/// Found by running the script under another name.
ByName<Shape> wanted_shapes(Connection& transaction, std::string script) {
  const std::string name = "tuos_views";
  for (std::size_t at = script.find(name); at != std::string::npos; at = script.find(name, at))
    script.replace(at, name.size(), "tuos_trial");
  transaction.execute("SAVEPOINT trial; " + script);
  ByName<Shape> shapes = shapes_in(transaction, "tuos_trial");
  transaction.execute("ROLLBACK TO SAVEPOINT trial");
  return shapes;
}

/// The script, after statements that drop what is misshapen, and without those that would lock what is right.
std::string mending_script(Connection& transaction, std::string script) {
  const ByName<Shape> found = shapes_in(transaction, "tuos_views");
  if (found.empty()) return script;
  const ByName<Shape> wanted = wanted_shapes(transaction, script);
  const auto is_misshapen = [&](const auto& entry) {
    const Shape* is = find_in(found, entry.first);
    return is != nullptr && (is->is_view != entry.second.is_view || is->columns != entry.second.columns);
  };
  std::string views;
  std::string tables;
  for (const auto& entry : wanted) {
    const Shape* is = find_in(found, entry.first);
    const auto has_lost = [&](const auto& table) {
      return is_misshapen(table) && entry.second.query.find("FROM " + table.first) != std::string::npos;
    };
    if (is != nullptr && (is_misshapen(entry) || std::ranges::any_of(wanted, has_lost))) {
      (is->is_view ? views : tables) +=
          fmt::format("DROP {} tuos_views.{}; ", is->is_view ? "VIEW" : "TABLE", entry.first);
    } else if (is != nullptr && is->is_view && is->query == entry.second.query) {
      const std::size_t start = script.find("CREATE OR REPLACE VIEW tuos_views." + entry.first + " ");
      script.erase(start, script.find(';', start) + 1 - start);
    }
  }
  return views + tables + script;
}

}  // namespace

void mend_view_schema(Connection& transaction, const std::string& script) {
  const std::string mending = mending_script(transaction, script);
  try {
    // All other writers wait while this one does.
    transaction.execute("SAVEPOINT mending; SET LOCAL lock_timeout = '2s'; " + mending);
    hand_to_shared_role(transaction);
  } catch (const DatabaseError& error) {
    if (error.sql_state() == "2BP01")
      throw Refusal(
          "part of tuos_views was altered and must be replaced, but others have built on it; drop their views first "
          "({})",
          error.message());
    if (error.sql_state() != lock_not_available) throw;
    transaction.execute("ROLLBACK TO SAVEPOINT mending");
    throw Unavailable(
        "part of tuos_views must be replaced, but is in use by {}. Repeat the command when that has ended.",
        users_of(transaction, "tuos_views"));
  }
}

}  // namespace tuos
