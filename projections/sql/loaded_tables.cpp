// The loaded tables in PostgreSQL. Rows travel, and are compared, as the lines of a text COPY.

#include <cstring>

#include "events/json.hpp"
#include "events/postgres/postgres_turn.hpp"
#include "events/postgres/writers_lock.hpp"
#include "projections/sql/views.hpp"

namespace tuos {
namespace {

template <trait::Family... Families>
std::string quoted_types() {
  return "'" + joined(type_names(types_where<is_in<Families..., trait::Family::voiding>>), "', '") + "'";
}

std::string loading_script() {
  using enum trait::Family;
  std::string script(view_files().back().text);
  const auto put = [&](std::string_view mark, const std::string& types) {
    script.replace(script.find(mark), mark.size(), types);
  };
  put(":day_types", quoted_types<day>());
  put(":register_types", quoted_types<roster, reference>());
  put(":book_types", quoted_types<roster, reference, billing, cash>());
  return script;
}

std::string table_of(LoadedTable table) { return "tuos_views.loaded_" + name_of(table); }

std::string rows_of(const LoadedPart& part) {
  return table_of(part.table) + (part.day ? " WHERE trading_day = '" + part.day->text() + "'" : "");
}

std::string stray_rows_of(LoadedTable table) {
  return fmt::format("{} r WHERE NOT EXISTS (SELECT FROM tuos_views.loaded_parts p WHERE name = '{}'{})",
                     table_of(table), name_of(table), is_by_day(table) ? " AND p.trading_day = r.trading_day" : "");
}

/// A blank cell is null.
void put_copy_line(std::string& out, RowCells cells) {
  for (const std::string_view cell : cells) {
    if (cell.empty()) out += "\\N";
    for (const char c : cell) {
      if (c == '\\' || c == '\t' || c == '\n' || c == '\r') out += '\\';
      out += c;
    }
    out += '\t';
  }
  out.back() = '\n';
}

/// The same for the same rows in any order.
class RowsDigest {
 public:
  void add(RowCells cells) {
    line_.clear();
    put_copy_line(line_, cells);
    hasher_.add(line_);
    decltype(sum_) words;
    std::memcpy(words.data(), hasher_.finish().data(), hash_size);
    for (std::size_t i = 0; i < words.size(); ++i) sum_[i] += words[i];
    ++count_;
  }
  bool operator==(const RowsDigest& other) const { return count_ == other.count_ && sum_ == other.sum_; }

 private:
  Sha256 hasher_;
  std::string line_;
  std::array<std::uint64_t, hash_size / 8> sum_{};
  std::size_t count_ = 0;
};

/// Each column in the words of an extract, whatever the session's settings. What those words would lose, such as a
/// time's seconds, is left in so that it shows as a difference.
std::vector<std::string> columns_as_text(Connection& connection, LoadedTable table) {
  const Rows found = connection.query(
      "SELECT format(CASE atttypid "
      "WHEN 'timestamp'::regtype THEN $$replace(to_char(%I, 'YYYY-MM-DD HH24:MI:SS.US'), ':00.000000', '')$$ "
      "WHEN 'date'::regtype THEN $$to_char(%I, 'YYYY-MM-DD')$$ "
      "WHEN 'boolean'::regtype THEN $$CASE %I WHEN true THEN 'yes' WHEN false THEN 'no' END$$ "
      "ELSE '%I::text' END, attname) FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 "
      "AND NOT attisdropped AND attname <> 'trading_day' ORDER BY attnum",
      {table_of(table)});
  std::vector<std::string> columns;
  for (int row = 0; row < found.size(); ++row) columns.emplace_back(found.bytes(row, 0));
  return columns;
}

RowsDigest digest_held(Connection& connection, const LoadedPart& part) {
  const std::vector<std::string> columns = columns_as_text(connection, part.table);
  RowsDigest digest;
  std::vector<std::string_view> cells(columns.size());
  connection.stream(fmt::format("SELECT {} FROM {}", joined(columns), rows_of(part)), {}, [&](const Rows& row) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = row.bytes(0, static_cast<int>(i));
    digest.add(cells);
  });
  return digest;
}

RowsDigest digest_due(const LoadedPart& part, const LoadedTables::PartRows& rows) {
  RowsDigest digest;
  rows(part, [&](RowCells cells) { digest.add(cells); });
  return digest;
}

std::size_t copy_rows(Connection& transaction, const LoadedPart& part, const LoadedTables::PartRows& rows) {
  constexpr std::size_t chunk = std::size_t{64} * 1024;
  const std::string day = part.day ? part.day->text() + "\t" : "";
  std::string lines;
  std::size_t count = 0;
  transaction.begin_copy(fmt::format("COPY {} FROM STDIN", table_of(part.table)));
  rows(part, [&](RowCells cells) {
    put_copy_line(lines += day, cells);
    ++count;
    if (lines.size() < chunk) return;
    transaction.copy(lines);
    lines.clear();
  });
  if (!lines.empty()) transaction.copy(lines);
  transaction.end_copy();
  return count;
}

/// A row that names no table of ours, or the wrong kind of part, is no part.
std::vector<LoadedPart> parts_in(Connection& connection) {
  const Rows rows = connection.query(
      "SELECT name, to_char(trading_day, 'YYYY-MM-DD'), position, to_char(stands_at, 'YYYY-MM-DD HH24:MI'), "
      "is_current FROM tuos_views.loaded ORDER BY trading_day, name");
  std::vector<LoadedPart> parts;
  for (int row = 0; row < rows.size(); ++row) {
    const auto table = named<LoadedTable>(rows.bytes(row, 0));
    const auto day = Date::parse(rows.bytes(row, 1));
    const auto at = Moment::parse(rows.bytes(row, 3));
    if (table && at && is_by_day(*table) == day.has_value())
      parts.push_back({*table, day, rows.integer(row, 2), *at, rows.integer(row, 4) != 0});
  }
  return parts;
}

void store_parts(Connection& transaction, const std::vector<LoadedPart>& parts) {
  Json rows = Json::array();
  for (const LoadedPart& part : parts) {
    rows.push(Json::object({{"name", name_of(part.table)},
                            {"trading_day", part.day ? Json(part.day->text()) : Json()},
                            {"position", part.position},
                            {"stands_at", part.at.text()}}));
  }
  transaction.execute("DELETE FROM tuos_views.loaded_parts");
  transaction.query(
      "INSERT INTO tuos_views.loaded_parts SELECT * FROM json_populate_recordset(NULL::tuos_views.loaded_parts, $1)",
      {rows.compact()});
}

/// It asks the catalogue itself, which any role may read.
bool has_loaded_tables(Connection& connection) {
  return connection
             .query("SELECT FROM pg_class WHERE relname = 'loaded' AND relnamespace = to_regnamespace('tuos_views')")
             .size() > 0;
}

std::vector<LoadedTable> all_loaded_tables() {
  std::vector<LoadedTable> all;
  for (const std::string_view name : all_names<LoadedTable>) all.push_back(*named<LoadedTable>(name));
  return all;
}

}  // namespace

std::vector<LoadedPart> LogWithViews::loaded_parts() const {
  const auto connection = connect();
  return has_loaded_tables(*connection) ? parts_in(*connection) : std::vector<LoadedPart>();
}

/// A table that is missing holds nothing.
bool LogWithViews::holds(const LoadedPart& part, const PartRows& rows) const {
  const RowsDigest due = digest_due(part, rows);
  const auto connection = connect();
  bool is_same = false;
  connection->attempt([&] { is_same = digest_held(*connection, part) == due; });
  return is_same;
}

std::vector<std::string> LogWithViews::tables_with_stray_rows() const {
  const auto connection = connect();
  std::vector<std::string> names;
  if (!has_loaded_tables(*connection)) return names;
  for (const LoadedTable table : all_loaded_tables()) {
    connection->attempt([&] {
      if (connection->query("SELECT FROM " + stray_rows_of(table) + " LIMIT 1").size() > 0)
        names.push_back(name_of(table));
    });
  }
  return names;
}

std::size_t LogWithViews::load(const Plan& plan, const PartRows& rows) const {
  {
    // Only the schema is made in a writer's turn.
    const std::unique_ptr<WritersTurn> turn = take_turn();
    mend_view_schema(dynamic_cast<PostgresTurn&>(*turn).connection(), loading_script());
    turn->commit({static_cast<Position>(turn->base().size()), turn->base().root()});
  }
  const auto transaction = connect();
  if (!begin_with_lock(*transaction, "LOCK TABLE tuos_views.loaded_parts IN SHARE UPDATE EXCLUSIVE MODE",
                       std::chrono::seconds(lock_wait.seconds)))
    throw Unavailable("the SQL tables are being loaded by another command. Repeat this one when that has ended.");
  const std::vector<LoadedPart> held = parts_in(*transaction);
  const std::vector<LoadedPart> wanted = plan(held);
  std::size_t written = 0;
  for (const LoadedPart& part : wanted) {
    if (part.is_current) continue;
    const bool was_held = std::ranges::any_of(held, [&](const LoadedPart& each) { return each.is_same(part); });
    if (was_held && digest_held(*transaction, part) == digest_due(part, rows)) continue;
    transaction->execute("DELETE FROM " + rows_of(part));
    written += copy_rows(*transaction, part, rows);
  }
  store_parts(*transaction, wanted);
  std::vector<std::string> tables;
  for (const LoadedTable table : all_loaded_tables()) {
    transaction->execute("DELETE FROM " + stray_rows_of(table));
    tables.push_back(table_of(table));
  }
  commit_durably(*transaction, lock_wait);
  if (written == 0 && wanted.size() >= held.size()) return written;
  // A private cluster never runs for long enough to do this by itself.
  transaction->attempt(
      [&] { transaction->execute("VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) " + joined(tables)); });
  return written;
}

}  // namespace tuos
