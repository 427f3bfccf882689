#include "events/typed_sql.hpp"

namespace tuos {

void with_typed_sql(const Connection& beside, const std::function<void(pqxx::work&)>& work) {
  try {
    pqxx::connection connection(beside.exact_target());
#if PQXX_VERSION_MAJOR < 7
    // Reconnecting would drop a lock unnoticed. Version 7 never does.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    connection.inhibit_reactivation(true);
#pragma GCC diagnostic pop
#endif
    pqxx::work transaction(connection);
    transaction.exec("SET TRANSACTION ISOLATION LEVEL READ COMMITTED; " + Connection::settings(true) +
                     "; SET LOCAL client_min_messages = error");
    work(transaction);
    transaction.commit();
  } catch (const pqxx::sql_error& error) {
    const std::string_view text = error.what();
    throw DatabaseError(error.sqlstate(), fmt::format("the database failed: {}", text.substr(0, text.find('\n'))));
  } catch (const pqxx::failure& error) {
    throw DatabaseError("", fmt::format("the database failed: {}", error.what()));
  }
}

}  // namespace tuos
