#pragma once

#include "events/embedded_file.hpp"
#include "events/postgres/postgres_log.hpp"
#include "projections/loaded_tables.hpp"

namespace tuos {

/// The script of the views, and then that of the loaded tables.
std::vector<EmbeddedFile> view_files();

/// Makes the schema tuos_views as the script says, within a transaction. It changes only the tables and views that are
/// missing or misshapen, so readers do not hold it up, and what others have built on the rest survives. It refuses if
/// one that it must replace is in use or has something built on it.
void mend_view_schema(Connection& transaction, const std::string& script);

/// Whether the schema has all the tables of some release.
bool views_are_whole(Connection& connection);

/// The store that commands use: the log in PostgreSQL, with the SQL read models of the schema tuos_views.
///
/// Each of their rows follows from one event, lands together with it, and goes if it is voided. No command reads them
/// for an answer, so damage to them can mislead a SQL user but never a statement.
class LogWithViews : public PostgresLog, public LoadedTables {
 public:
  using PostgresLog::PostgresLog;

  /// First brings the views of an earlier release up to date, or rebuilds them if they are not whole.
  std::unique_ptr<WritersTurn> take_turn() const override;
  RebuiltViews rebuild_views() const override;
  std::vector<std::string> view_differences(Position up_to, unsigned threads) const override;
  std::vector<HealthCheck> examine() const override;

  std::vector<LoadedPart> loaded_parts() const override;
  bool holds(const LoadedPart& part, const PartRows& rows) const override;
  std::vector<std::string> tables_with_stray_rows() const override;
  std::size_t load(const Plan& plan, const PartRows& rows) const override;
};

}  // namespace tuos
