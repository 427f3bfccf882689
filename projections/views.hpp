#pragma once

#include <span>
#include <string>
#include <vector>

#include "events/embedded_file.hpp"
#include "events/log_writer.hpp"

// The SQL read models in the schema tuos_views. Each of their rows follows from one event, and goes if that is
// voided. No command reads them for an answer, so damage to them can mislead a SQL user but never a statement.

namespace tuos {

std::vector<EmbeddedFile> view_files();

/// Whether the schema has all the tables of some release.
bool views_are_whole(Connection& connection);

/// Mends the schema, and fills it again from the log. Needs the writer's lock. Returns the number of rows.
std::size_t rebuild_views(const Log& log, Connection& transaction);

/// How the stored rows differ from what the log says they should be; empty if they do not. Writes nothing.
std::vector<std::string> view_differences(const Log& log, Position up_to, unsigned threads = 1);

/// A batch of events that lands together with its rows in the views.
class Transaction {
 public:
  /// First brings the views of an earlier release up to date, or rebuilds them if they are not whole.
  Transaction(const Log& log, Stamp stamp);

  const Head& base() const { return writer_.base(); }
  Head head() const { return writer_.head(); }
  /// Fills in the event as `LogWriter::append` does.
  LogWriter::Outcome append(Event& event);
  LogWriter::Outcome append(Event&& event) { return append(event); }
  void restore(const Event& event);
  /// The appended events that give rows in the views: those of runs, disputes and cash, and their voidings.
  const std::vector<Event>& projected() const { return projected_; }
  /// From here on it keeps what is appended, and can discard it. Needs nothing appended yet.
  void watch();
  /// Since `watch`, with a hash in place of each block.
  const std::vector<Event>& watched() const { return watched_.value(); }
  void discard();
  Connection& connection() { return writer_.connection(); }
  void commit();

 private:
  bool views_were_current_;  ///< Asked before the lock is taken, so that other writers need not wait for it.
  LogWriter writer_;
  std::vector<Event> projected_;
  std::optional<std::vector<Event>> watched_;
};

}  // namespace tuos
