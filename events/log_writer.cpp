#include "events/log_writer.hpp"

#include <ctime>
#include <utility>

#include "domain/text.hpp"

namespace tuos {

Moment clock_now() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  return {now.tv_sec * 1'000'000 + now.tv_nsec / 1000};
}

LogWriter::LogWriter(const Log& log, Stamp stamp) : log_(log), connection_(log.connect()), stamp_(std::move(stamp)) {
  for (const std::string* text : {&stamp_.actor, &stamp_.reason}) {
    if (!is_storable_text(*text)) throw Refusal("'{}' is not UTF-8 text", printable(*text));
  }
  begin_as_only_writer(*connection_, log.lock_wait);
  recorded_time_ = clock_now();
  frontier_ = read_last_frontier(*connection_);
  base_ = head();
  loan_.emplace(log, *connection_, base_.position);
}

bool LogWriter::repeats_earlier(const Event& event) {
  const Rows rows = connection().query(
      fmt::format("SELECT {} FROM tuos.events WHERE key = $1 AND key <> ''", event_columns()), {event.key});
  if (rows.size() == 0) return false;
  const Event earlier = read_event_row(rows, 0).event;
  if (earlier.type == event.type && earlier.subject == event.subject && earlier.trading_day == event.trading_day &&
      earlier.body == event.body && earlier.block == event.block) {
    return true;
  }
  throw Refusal("{} is already recorded with other content; see `tuos log show {}`", event.key, earlier.position);
}

LogWriter::Outcome LogWriter::append(Event& event) {
  if (!event.key.empty() && repeats_earlier(event)) return Outcome::repeated;
  event.position = static_cast<Position>(frontier_.size()) + 1;
  event.batch = base_.position + 1;
  event.business_time = stamp_.business_time;
  event.recorded_time = recorded_time_;
  event.actor = stamp_.actor;
  event.reason = stamp_.reason;
  restore(event);
  return Outcome::added;
}

void LogWriter::begin_copy() {
  loan_.reset();
  connection_->begin_copy(fmt::format("COPY tuos.events ({}) FROM STDIN (FORMAT binary)", event_columns()));
  pending_.insert(0, copy_header);
  copying_ = true;
}

void LogWriter::restore(const Event& event) {
  constexpr std::size_t chunk = std::size_t{64} * 1024;
  // The check for gaps reads a statement's rows again, and the server holds only the last 16 MB of a COPY in memory.
  constexpr std::size_t most_rows = 5000;
  if (event.position != static_cast<Position>(frontier_.size()) + 1) {
    throw Discrepancy("event {} cannot follow event {}", event.position, frontier_.size());
  }
  if (!copying_ && !pending_.empty()) begin_copy();
  const Hash leaf = leaf_hash(event);
  put_event_row(pending_, event, leaf, frontier_.append(leaf));
  if (++rows_in_statement_ == most_rows) return static_cast<void>(connection());
  if (pending_.size() < chunk) return;
  if (!copying_) begin_copy();
  connection_->copy(pending_);
  pending_.clear();
}

Connection& LogWriter::connection() {
  if (loan_ && !loan_->is_to_this_thread()) loan_.reset();
  rows_in_statement_ = 0;
  if (copying_) {
    copying_ = false;
    connection_->copy(std::exchange(pending_, {}).append(copy_trailer));
    connection_->end_copy();
  } else if (!pending_.empty()) {
    // For a lone event, COPY takes longer to set up than to do.
    static const std::string insert = fmt::format(
        "INSERT INTO tuos.events ({}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, "
        "$17)",
        event_columns());
    connection_->insert_often(insert, std::exchange(pending_, {}));
  }
  return *connection_;
}

void LogWriter::mark() { connection().execute("SAVEPOINT marked"); }

void LogWriter::discard() {
  connection().execute("ROLLBACK TO SAVEPOINT marked");
  frontier_ = read_frontier(*connection_, base_.position);
}

/// The writer's lock is free only once the transaction in doubt has ended, one way or the other.
bool LogWriter::has_landed() const {
  Connection again = log_.reconnect();
  begin_as_only_writer(again, log_.lock_wait);
  const Head ours = head();
  if (log_size(again) < ours.position || read_frontier(again, ours.position).root() != ours.root) return false;
  commit_durably(again);
  return true;
}

void LogWriter::commit() {
  Connection& transaction = connection();
  loan_.reset();
  const bool appended = head().position > base_.position;
  try {
    commit_durably(transaction, appended);
    connection_.reset();
  } catch (const DatabaseError& error) {
    connection_.reset();
    try {
      if (appended && has_landed()) return;
    } catch (const DatabaseError&) {
      throw Unavailable(
          "{}\nThe work is either wholly recorded or not at all. Repeat the command: it will not be doubled.",
          error.what());
    }
    throw Unavailable("{}\nNothing was recorded. Repeat the command.", error.what());
  }
}

}  // namespace tuos
