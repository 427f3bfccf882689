#include "events/postgres/connection.hpp"

#include <poll.h>

#include <array>
#include <thread>
#include <utility>

#include <libpq-fe.h>

#include "events/bytes.hpp"
#include "events/sha256.hpp"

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

void keep_warning(void* kept, const pg_result* notice) {
  const char* severity = PQresultErrorField(notice, PG_DIAG_SEVERITY_NONLOCALIZED);
  const char* message = PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY);
  if (severity != nullptr && message != nullptr && std::string_view(severity) == "WARNING")
    *static_cast<std::string*>(kept) = message;
}

/// The server sends 8 kB at a time, and waking for each piece costs both sides more than copying it. So once they come
/// one after another, they are left to gather for a moment.
bool receive_more(pg_conn* connection, int earlier_waits) {
  constexpr int few = 4;
  pollfd socket{.fd = PQsocket(connection), .events = POLLIN};
  if (earlier_waits > few && poll(&socket, 1, 0) == 0) std::this_thread::sleep_for(std::chrono::microseconds(120));
  // Not for ever: TLS may hold bytes that the socket no longer shows.
  if (socket.revents == 0) poll(&socket, 1, 10);
  return PQconsumeInput(connection) == 1;
}

/// Every query of ours has an index made for it, so a table scan would only be a misjudged estimate. A role's time
/// limits would end an import, and its choice of messages could hide a warning.
std::string connection_settings(const pg_conn* connection, bool for_transaction) {
  constexpr int first_with_transaction_timeout = 170'000;
  std::string sql;
  for (const auto& [name, value] : {std::pair("search_path", "pg_catalog"),
                                    {"jit", "off"},
                                    {"enable_seqscan", "off"},
                                    {"DateStyle", "ISO"},
                                    {"statement_timeout", "0"},
                                    {"idle_in_transaction_session_timeout", "0"},
                                    {"client_min_messages", "warning"}})
    sql += fmt::format("{} pg_catalog.set_config('{}', '{}', {})", sql.empty() ? "SELECT" : ",", name, value,
                       for_transaction);
  if (PQserverVersion(connection) >= first_with_transaction_timeout)
    sql += fmt::format(", pg_catalog.set_config('transaction_timeout', '0', {})", for_transaction);
  return sql;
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
    throw DatabaseError("", compose("cannot reach the database: {}\nCheck {} or TUOS_DB, and that it is running.",
                                    trimmed(PQerrorMessage(connection_.get())), input("db")));
  }
  PQsetNoticeReceiver(connection_.get(), keep_warning, warning_.get());
  // A pooler makes up the process number that it reports.
  pooled_ = checked(PQexec(connection_.get(),
                           fmt::format("{} WHERE pg_catalog.pg_backend_pid() = {}",
                                       connection_settings(connection_.get(), false), PQbackendPID(connection_.get()))
                               .c_str()))
                .size() == 0;
}

void Connection::begin(const std::string& first_statements) {
  // READ COMMITTED, so that what is read after a wait includes the work of the one that was waited for.
  execute("BEGIN ISOLATION LEVEL READ COMMITTED; " +
          (pooled_ ? connection_settings(connection_.get(), true) + "; " : "") + first_statements);
}

bool Connection::attempt(const std::function<void()>& work) {
  const bool within = PQtransactionStatus(connection_.get()) != PQTRANS_IDLE;
  if (within) execute("SAVEPOINT attempt");
  try {
    work();
  } catch (const DatabaseError&) {
    if (PQstatus(connection_.get()) != CONNECTION_OK) throw;
    execute(within ? "ROLLBACK TO SAVEPOINT attempt; RELEASE SAVEPOINT attempt" : "ROLLBACK");
    return false;
  }
  if (within) execute("RELEASE SAVEPOINT attempt");
  return true;
}

bool Connection::begin_if_pooled() {
  if (!pooled_ || PQtransactionStatus(connection_.get()) != PQTRANS_IDLE) return false;
  begin();
  return true;
}

void Connection::start(const std::string& sql) {
  warning_->clear();
  if (PQsendQuery(connection_.get(), sql.c_str()) != 1) checked(nullptr);
}

bool Connection::ends_within(std::chrono::milliseconds time) {
  using std::chrono::steady_clock;
  const auto end = steady_clock::now() + time;
  while (PQconsumeInput(connection_.get()) == 1 && !take_results(false)) {
    if (steady_clock::now() >= end) return false;
    pollfd socket{.fd = PQsocket(connection_.get()), .events = POLLIN};
    poll(&socket, 1, 50);
  }
  return true;
}

void Connection::cancel() const {
  const std::unique_ptr<PGcancel, void (*)(PGcancel*)> request(PQgetCancel(connection_.get()), PQfreeCancel);
  std::array<char, 256> unused{};
  PQcancel(request.get(), unused.data(), unused.size());
}

std::string Connection::finish() {
  last_result();
  return *warning_;
}

Rows Connection::checked(pg_result* result) {
  Rows rows(result);
  const ExecStatusType status = PQresultStatus(result);
  if (status != PGRES_FATAL_ERROR && status != PGRES_BAD_RESPONSE) return rows;
  const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  const char* message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  const std::string code = state != nullptr ? state : "";
  if (message != nullptr && std::string_view(message) == "query_wait_timeout")
    throw DatabaseError(code, compose("the pooler had no connection to spare. {}", least_pool_advice));
  throw DatabaseError(
      code, "the database failed: " + trimmed(message != nullptr ? message : PQerrorMessage(connection_.get())) +
                (code == disk_full ? "\nFree some space on the database's disk, and repeat the command." : ""));
}

bool Connection::take_results(bool may_block) {
  while (may_block || PQisBusy(connection_.get()) == 0) {
    Rows next(PQgetResult(connection_.get()));
    if (!next.result_) return true;
    if (!result_.result_ || PQresultStatus(result_.result_.get()) != PGRES_FATAL_ERROR) result_ = std::move(next);
    if (PQstatus(connection_.get()) != CONNECTION_OK) return true;
  }
  return false;
}

Rows Connection::last_result() {
  take_results(true);
  return checked(result_.result_.release());
}

void Connection::execute(const std::string& sql) { checked(PQexec(connection_.get(), sql.c_str())); }

void Connection::send(const std::string& sql, const Parameters& parameters, bool is_name) {
  std::vector<const char*> values;
  for (const auto& parameter : parameters) {
    if (parameter && parameter->find('\0') != std::string::npos) throw Refusal("text cannot hold a NUL character");
    values.push_back(parameter ? parameter->c_str() : nullptr);
  }
  const int count = static_cast<int>(values.size());
  pg_conn* own = connection_.get();
  if ((is_name
           ? PQsendQueryPrepared(own, sql.c_str(), count, values.data(), nullptr, nullptr, binary_results)
           : PQsendQueryParams(own, sql.c_str(), count, nullptr, values.data(), nullptr, nullptr, binary_results)) != 1)
    checked(nullptr);
}

std::string Connection::prepared_name(const std::string& sql) {
  constexpr std::size_t few = 3;
  Prepared& prepared = prepared_[sql];
  if (++prepared.uses > few && !pooled_ && prepared.name.empty()) {
    const std::string name = "tuos " + to_hex(sha256({sql})).substr(0, 32);
    checked(PQprepare(connection_.get(), name.c_str(), sql.c_str(), 0, nullptr));
    prepared.name = name;
  }
  return prepared.name;
}

Rows Connection::query_often(const std::string& sql, const Parameters& parameters) {
  const std::string name = prepared_name(sql);
  if (name.empty()) return query(sql, parameters);
  send(name, parameters, true);
  return last_result();
}

void Connection::insert_often(const std::string& sql, std::string_view row) {
  ByteReader in(row);
  const auto count = static_cast<int>(in.integer(2));
  std::vector<const char*> values;
  std::vector<int> sizes;
  for (int i = 0; i < count; ++i) {
    const int size = sizes.emplace_back(static_cast<int>(in.integer(4)));
    values.push_back(size < 0 ? nullptr : in.take(size).data());
  }
  const std::vector<int> binary(count, 1);
  const std::string name = prepared_name(sql);
  pg_conn* own = connection_.get();
  checked(name.empty() ? PQexecParams(own, sql.c_str(), count, nullptr, values.data(), sizes.data(), binary.data(), 0)
                       : PQexecPrepared(own, name.c_str(), count, values.data(), sizes.data(), binary.data(), 0));
}

Rows Connection::query(const std::string& sql, const Parameters& parameters) {
  const bool began = begin_if_pooled();
  send(sql, parameters);
  Rows rows = last_result();
  if (began) execute("COMMIT");
  return rows;
}

void Connection::copy_out(const std::string& sql, const std::function<void(std::string_view)>& visit) {
  const bool began = begin_if_pooled();
  execute("COPY (" + sql + ") TO STDOUT (FORMAT binary)");
  pg_conn* own = connection_.get();
  std::size_t heading = copy_header.size();
  for (int waits = 0;;) {
    char* bytes = nullptr;
    const int size = PQgetCopyData(own, &bytes, 1);
    const std::unique_ptr<char, void (*)(void*)> held(bytes, PQfreemem);
    if (size == -1) break;
    if (size < 0 || (size == 0 && !receive_more(own, waits++))) checked(nullptr);
    if (size == 0) continue;
    const std::string_view row = std::string_view(bytes, size).substr(std::exchange(heading, 0));
    if (row != copy_trailer) visit(row);
  }
  last_result();
  if (began) execute("COMMIT");
}

void Connection::stream(const std::string& sql, const Parameters& parameters,
                        const std::function<void(const Rows&)>& visit) {
  const bool began = begin_if_pooled();
  send(sql, parameters);
  PQsetSingleRowMode(connection_.get());
  while (pg_result* next = PQgetResult(connection_.get())) {
    const Rows row = checked(next);
    if (row.size() == 1) visit(row);
  }
  if (began) execute("COMMIT");
}

void Connection::begin_copy(const std::string& sql) { execute(sql); }

void Connection::copy(std::string_view bytes) {
  if (PQputCopyData(connection_.get(), bytes.data(), static_cast<int>(bytes.size())) != 1) checked(nullptr);
}

void Connection::end_copy() {
  if (PQputCopyEnd(connection_.get(), nullptr) != 1) checked(nullptr);
  last_result();
}

bool Connection::idle() const {
  // A server sends an idle connection nothing but its last words.
  pollfd socket{.fd = PQsocket(connection_.get()), .events = POLLIN};
  return PQtransactionStatus(connection_.get()) == PQTRANS_IDLE && poll(&socket, 1, 0) == 0;
}

bool server_answers(const std::string& target) {
  const PGPing answer = PQping(target.c_str());
  if (answer == PQPING_NO_ATTEMPT) [[maybe_unused]]
    const Connection to_hear_why(target);
  return answer == PQPING_OK;
}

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
