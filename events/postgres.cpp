#include "events/postgres.hpp"

#include <array>

#include <libpq-fe.h>

#include "events/bytes.hpp"

namespace tuos {
namespace {

constexpr int binary_results = 1;
constexpr std::string_view disk_full = "53100";

std::string trimmed(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  return text;
}

pg_conn* connect(const std::string& target, Server server) {
  // Settings before "dbname" are defaults that the target can override; those after it are fixed.
  const std::array<const char*, 6> names{"connect_timeout", "application_name", "target_session_attrs",
                                         "dbname",          "client_encoding",  nullptr};
  const std::array<const char*, 6> values{"10",           "tuos", server == Server::primary ? "primary" : "",
                                          target.c_str(), "UTF8", nullptr};
  return PQconnectdbParams(names.data(), values.data(), 1);
}

}  // namespace

Rows::Rows(pg_result* result) : result_(result, PQclear) {}

int Rows::size() const { return PQntuples(result_.get()); }

bool Rows::null(int row, int column) const { return PQgetisnull(result_.get(), row, column) != 0; }

std::string_view Rows::bytes(int row, int column) const {
  return {PQgetvalue(result_.get(), row, column), static_cast<std::size_t>(PQgetlength(result_.get(), row, column))};
}

std::int64_t Rows::integer(int row, int column) const {
  const std::string_view value = bytes(row, column);
  if (value.empty() || value.size() > 8) ByteReader::malformed();
  return ByteReader(value).integer(static_cast<int>(value.size()));
}

Connection::Connection(const std::string& target, Server server) : connection_(connect(target, server), PQfinish) {
  if (PQstatus(connection_.get()) != CONNECTION_OK) {
    throw DatabaseError("", fmt::format("cannot reach the database: {}\nCheck --db or TUOS_DB, and that it is running.",
                                        trimmed(PQerrorMessage(connection_.get()))));
  }
  PQsetNoticeProcessor(connection_.get(), [](void* /*context*/, const char* /*notice*/) {}, nullptr);
  // Every query of ours has an index made for it; a table scan would only be a misjudged estimate.
  execute("SET search_path = pg_catalog; SET jit = off; SET enable_seqscan = off; SET DateStyle = ISO");
}

Rows Connection::checked(pg_result* result) {
  Rows rows(result);
  const ExecStatusType status = PQresultStatus(result);
  if (status != PGRES_FATAL_ERROR && status != PGRES_BAD_RESPONSE) return rows;
  const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  const char* message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  const std::string code = state != nullptr ? state : "";
  throw DatabaseError(
      code, "the database failed: " + trimmed(message != nullptr ? message : PQerrorMessage(connection_.get())) +
                (code == disk_full ? "\nFree some space on the database's disk, and repeat the command." : ""));
}

Rows Connection::last_result() {
  Rows last(nullptr);
  while (pg_result* next = PQgetResult(connection_.get())) {
    const bool keep_failure = last.result_ && PQresultStatus(last.result_.get()) == PGRES_FATAL_ERROR;
    Rows rows(next);
    if (!keep_failure) last = std::move(rows);
    if (PQstatus(connection_.get()) != CONNECTION_OK) break;
  }
  return checked(last.result_.release());
}

void Connection::execute(const std::string& sql) { checked(PQexec(connection_.get(), sql.c_str())); }

void Connection::send(const std::string& sql, const Parameters& parameters) {
  std::vector<const char*> values;
  for (const auto& parameter : parameters) {
    if (parameter && parameter->find('\0') != std::string::npos) throw Refusal("text cannot hold a NUL character");
    values.push_back(parameter ? parameter->c_str() : nullptr);
  }
  if (PQsendQueryParams(connection_.get(), sql.c_str(), static_cast<int>(values.size()), nullptr, values.data(),
                        nullptr, nullptr, binary_results) != 1) {
    checked(nullptr);
  }
}

Rows Connection::query(const std::string& sql, const Parameters& parameters) {
  send(sql, parameters);
  return last_result();
}

void Connection::stream(const std::string& sql, const Parameters& parameters,
                        const std::function<void(const Rows&)>& visit) {
  send(sql, parameters);
  PQsetSingleRowMode(connection_.get());
  while (pg_result* next = PQgetResult(connection_.get())) {
    const Rows row = checked(next);
    if (row.size() == 1) visit(row);
  }
}

void Connection::begin_copy(const std::string& sql) { execute(sql); }

void Connection::copy(std::string_view bytes) {
  if (PQputCopyData(connection_.get(), bytes.data(), static_cast<int>(bytes.size())) != 1) checked(nullptr);
}

void Connection::end_copy() {
  if (PQputCopyEnd(connection_.get(), nullptr) != 1) checked(nullptr);
  last_result();
}

bool Connection::idle() const { return PQtransactionStatus(connection_.get()) == PQTRANS_IDLE; }

bool is_connection_string(const std::string& text) {
  if (text.starts_with("postgresql://") || text.starts_with("postgres://")) return true;
  // A first word followed by "=" makes it one even if libpq rejects it: a typing error must not become a folder.
  const std::size_t word_end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_ ");
  return word_end != std::string::npos && word_end > 0 && text[word_end] == '=';
}

bool server_answers(const std::string& target) { return PQping(target.c_str()) == PQPING_OK; }

std::string array_parameter(const Parameters& values) {
  std::string text = "{";
  for (const auto& value : values) {
    if (text.size() > 1) text += ',';
    if (!value) {
      text += "NULL";
      continue;
    }
    text += '"';
    for (const char c : *value) {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
    text += '"';
  }
  return text + "}";
}

}  // namespace tuos
