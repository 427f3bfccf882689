#include "events/postgres/ownership.hpp"

namespace tuos {
namespace {

/// A schema goes before what is in it, since the new owner must be allowed to create there.
constexpr const char* handing_statements = R"(
WITH heir AS (SELECT role::regrole FROM ({}) AS found (role)
              WHERE pg_get_userbyid(role) <> current_user AND pg_has_role(role, 'USAGE')),
ours AS (SELECT oid, nspowner FROM pg_namespace WHERE nspname IN ('tuos', 'tuos_views')),
objects (rank, name, owner) AS (
    SELECT 1, 'SCHEMA ' || oid::regnamespace, nspowner FROM ours
    UNION ALL SELECT 2, 'TABLE ' || oid::regclass, relowner FROM pg_class
        WHERE relnamespace IN (SELECT oid FROM ours) AND relkind IN ('r', 'v')
    UNION ALL SELECT 3, 'ROUTINE ' || oid::regprocedure, proowner FROM pg_proc
        WHERE pronamespace IN (SELECT oid FROM ours))
SELECT string_agg(format('ALTER %s OWNER TO %s', name, role), '; ' ORDER BY rank, name)
FROM objects, heir WHERE pg_get_userbyid(owner) = current_user)";

void hand_to(Connection& transaction, const char* role_query) {
  const Rows statements = transaction.query(fmt::format(fmt::runtime(handing_statements), role_query));
  if (!statements.null(0, 0)) transaction.execute(std::string(statements.bytes(0, 0)));
}

}  // namespace

void hand_to_shared_role(Connection& transaction) {
  hand_to(transaction, "SELECT relowner FROM pg_class WHERE oid = 'tuos.events'::regclass");
}

void hand_new_log_to_shared_role(Connection& transaction) {
  hand_to(transaction,
          "SELECT r.oid FROM pg_database, aclexplode(coalesce(datacl, acldefault('d', datdba))) JOIN pg_roles r ON "
          "r.oid = grantee "
          "WHERE datname = current_database() AND privilege_type = 'CREATE' AND pg_has_role(r.oid, 'USAGE') "
          "ORDER BY r.oid <> datdba, rolname <> current_user, r.oid LIMIT 1");
}

}  // namespace tuos
