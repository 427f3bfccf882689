#include "events/log.hpp"

namespace tuos {
namespace {

[[noreturn]] void refuse_missing(std::uint64_t position) {
  throw Discrepancy("event {} is missing from the log; run `tuos verify`", position);
}

std::string where_clause(const Selection& selection, Parameters& parameters) {
  std::vector<std::string> conditions;
  const auto require = [&](std::string_view before, std::string value, std::string_view after = "") {
    parameters.emplace_back(std::move(value));
    conditions.push_back(fmt::format("{}${}{}", before, parameters.size(), after));
  };
  const auto list = [](const std::vector<std::string>& names) { return array_parameter({names.begin(), names.end()}); };
  require("position > ", std::to_string(selection.after));
  require("position <= ", std::to_string(selection.up_to));
  if (selection.days && selection.days->from == selection.days->to) {
    require("trading_day = ", selection.days->from.text());
  } else if (selection.days) {
    require("trading_day >= ", selection.days->from.text());
    require("trading_day <= ", selection.days->to.text());
  }
  if (selection.undated) conditions.emplace_back("trading_day IS NULL AND type <> 'statement'");
  if (!selection.types.empty()) require("type = ANY (", list(selection.types), ")");
  if (!selection.skipped_types.empty()) require("type <> ALL (", list(selection.skipped_types), ")");
  if (!selection.keys.empty()) require("key <> '' AND key = ANY (", list(selection.keys), ")");
  if (selection.subject) require("subject = ", *selection.subject);
  if (selection.batch) require("batch = ", std::to_string(*selection.batch));
  return joined(conditions, " AND ");
}

/// Each row holds its leaf and the largest subtree that ends there. Any other subtree is the right half of a larger
/// one, and is put together from those.
Hash stored_subtree(Connection& connection, std::uint64_t end, std::uint64_t size) {
  if (size > 1 && size < largest_subtree(end)) {
    return hash_children(stored_subtree(connection, end - size / 2, size / 2),
                         stored_subtree(connection, end, size / 2));
  }
  const Rows rows =
      connection.query("SELECT leaf_hash, subtree_hash FROM tuos.events WHERE position = $1", {std::to_string(end)});
  if (rows.size() != 1) refuse_missing(end);
  return Hash(rows.bytes(0, size == 1 ? 0 : 1));
}

}  // namespace

Position log_size(Connection& connection) {
  return connection.query("SELECT coalesce(max(position), 0) FROM tuos.events").integer(0, 0);
}

Frontier read_frontier(Connection& connection, Position position) {
  Parameters ends;
  for (std::uint64_t end = position; end > 0; end -= largest_subtree(end)) ends.emplace_back(std::to_string(end));
  const Rows rows = connection.query("SELECT position, subtree_hash FROM tuos.events WHERE position = ANY ($1)",
                                     {array_parameter(ends)});
  return {static_cast<std::uint64_t>(position), [&](std::uint64_t end, std::uint64_t /*size*/) {
            for (int row = 0; row < rows.size(); ++row) {
              if (rows.integer(row, 0) == static_cast<Position>(end)) return Hash(rows.bytes(row, 1));
            }
            refuse_missing(end);
          }};
}

std::shared_ptr<Connection> Log::connect() const {
  std::shared_ptr<Pooled> pooled;
  if (const std::lock_guard lock(mutex_); !spare_.empty()) {
    pooled = std::move(spare_.back());
    spare_.pop_back();
  }
  if (!pooled) pooled = std::make_shared<Pooled>(Pooled{reconnect()});
  if (const Position needed = largest_size_; pooled->reached < needed) {
    pooled->reached = log_size(pooled->connection);
    if (pooled->reached < needed) {
      throw Unavailable(
          "one connection found the log at position {} and another only at {}: a standby lags. Repeat the command, or "
          "name one server.",
          needed, pooled->reached);
    }
  }
  return {&pooled->connection, [this, pooled](Connection* used) {
            const std::lock_guard lock(mutex_);
            if (used->idle()) spare_.push_back(pooled);
          }};
}

Position Log::size() const {
  const Position size = log_size(*connect());
  const std::lock_guard lock(mutex_);
  largest_size_ = std::max(largest_size_.load(), size);
  return size;
}

Head Log::head(Position position) const { return {position, read_frontier(*connect(), position).root()}; }

SubtreeHashes Log::subtrees() const {
  return [this](std::uint64_t end, std::uint64_t size) { return stored_subtree(*connect(), end, size); };
}

WholeTree Log::whole_tree(Position up_to) const {
  WholeTree tree;
  Position expected = 1;
  connect()->stream("SELECT position, leaf_hash FROM tuos.events WHERE position <= $1 ORDER BY position",
                    {std::to_string(up_to)}, [&](const Rows& row) {
                      if (row.integer(0, 0) != expected) refuse_missing(expected);
                      tree.append(Hash(row.bytes(0, 1)));
                      ++expected;
                    });
  if (expected <= up_to) refuse_missing(expected);
  return tree;
}

std::vector<Period> Log::periods(Position up_to) const {
  std::vector<Period> found;
  const auto connection = connect();
  while (true) {
    const Rows next = connection->query(
        "SELECT trading_day - DATE '1970-01-01' FROM tuos.events WHERE trading_day > $1 AND position <= $2 "
        "ORDER BY trading_day LIMIT 1",
        {(found.empty() ? dawn : found.back().last_day()).text(), std::to_string(up_to)});
    if (next.size() == 0) return found;
    found.push_back(Period::containing({static_cast<std::int32_t>(next.integer(0, 0))}));
  }
}

void Log::stream(const Selection& selection, const std::string& tail, const std::function<void(Event&)>& visit) const {
  Parameters parameters;
  const std::string sql =
      fmt::format("SELECT {} FROM tuos.events WHERE {} {}", event_columns(!selection.without_blocks),
                  where_clause(selection, parameters), tail);
  connect()->stream(sql, parameters, [&](const Rows& row) {
    StoredEvent stored = read_event_row(row, 0);
    if (!stored.well_formed || (!selection.without_blocks && leaf_hash(stored.event) != stored.leaf_hash)) {
      throw Discrepancy("event {} does not match its hash, so the log was changed; run `tuos verify`",
                        stored.event.position);
    }
    visit(stored.event);
  });
}

std::vector<Event> Log::read(const Selection& selection) const {
  std::vector<Event> events;
  // Sorted here, because ORDER BY would tempt the planner to walk the whole primary key.
  stream(selection, "", [&](Event& event) { events.push_back(std::move(event)); });
  const auto earlier = [](const Event& a, const Event& b) { return a.position < b.position; };
  if (!std::is_sorted(events.begin(), events.end(), earlier)) std::sort(events.begin(), events.end(), earlier);
  return events;
}

Event Log::at(Position position) const {
  std::vector<Event> found = read({.after = position - 1, .up_to = position});
  if (found.empty()) throw Refusal("the log has no event {}; `tuos log head` gives its size", position);
  return std::move(found.front());
}

void Log::scan(const Selection& selection, const std::function<void(Event&)>& visit,
               std::optional<std::int64_t> limit) const {
  stream(selection, "ORDER BY position" + (limit ? fmt::format(" LIMIT {}", *limit) : ""), visit);
}

void Log::scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const {
  connect()->stream(fmt::format("SELECT {} FROM tuos.events WHERE position <= $1 ORDER BY position", event_columns()),
                    {std::to_string(up_to)}, [&](const Rows& row) {
                      StoredEvent stored = read_event_row(row, 0);
                      visit(stored);
                    });
}

}  // namespace tuos
