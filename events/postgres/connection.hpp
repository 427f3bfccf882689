#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domain/errors.hpp"

struct pg_conn;
struct pg_result;

namespace tuos {

/// An error that PostgreSQL reported, or the loss of the connection.
class DatabaseError : public Error {
 public:
  DatabaseError(std::string sql_state, Message message)
      : Error(Failure::unavailable, std::move(message)), sql_state_(std::move(sql_state)) {}
  const std::string& sql_state() const { return sql_state_; }

 private:
  std::string sql_state_;
};

/// Rows in PostgreSQL's binary format.
class Rows {
 public:
  explicit Rows(pg_result* result);

  int size() const;
  bool null(int row, int column) const;
  /// The bytes of a text or bytea value.
  std::string_view bytes(int row, int column) const;
  /// An integer or a boolean, or the count that a date or a timestamp is stored as.
  std::int64_t integer(int row, int column) const;

 private:
  friend class Connection;
  std::unique_ptr<pg_result, void (*)(pg_result*)> result_;
};

constexpr std::string_view copy_header("PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0", 19);
constexpr std::string_view copy_trailer("\377\377");

/// Parameters travel as text, apart from the SQL. An empty optional is NULL.
using Parameters = std::vector<std::optional<std::string>>;

constexpr std::string_view least_pool_advice =
    "A writer needs two at once, and three if it sends mail: raise the pool's size.";

/// Which of a multi-host target's servers will do, unless the target itself says.
enum class Server : std::uint8_t { any, primary };

/// One libpq connection, for one thread at a time. It never reconnects by itself, so a lock is never lost unnoticed.
/// Closing it rolls back whatever is not committed, an unfinished COPY included.
class Connection {
 public:
  /// Takes a URL or a libpq connection string.
  explicit Connection(const std::string& target, Server server = Server::any);

  /// Runs one or more statements that take no parameters.
  void execute(const std::string& sql);
  Rows query(const std::string& sql, const Parameters& parameters = {});
  /// The same for a text that is asked again and again, and whose best plan does not depend on its parameters.
  Rows query_often(const std::string& sql, const Parameters& parameters = {});

  /// Hands over each row as it arrives.
  void stream(const std::string& sql, const Parameters& parameters, const std::function<void(const Rows&)>& visit);

  /// The same for megabytes of rows, each in the form of binary COPY. The query can have no parameters.
  void copy_out(const std::string& sql, const std::function<void(std::string_view)>& visit);

  /// Like `query_often`, with the fields of one row of binary COPY as its parameters.
  void insert_often(const std::string& sql, std::string_view row);

  void begin_copy(const std::string& sql);
  void copy(std::string_view bytes);
  void end_copy();

  /// Says whether the work succeeded. If the server refused it, any transaction goes on as if it had not been tried.
  bool attempt(const std::function<void()>& work);

  /// Begins a transaction that has our settings.
  void begin(const std::string& first_statements = "");
  void commit() { execute("COMMIT"); }

  /// Sends statements that take no parameters, and does not wait for them. `finish` must follow.
  void start(const std::string& sql);
  /// Whether they have ended, or the connection has.
  bool ends_within(std::chrono::milliseconds time);
  /// Asks the server to give them up.
  void cancel() const;
  /// Waits for their end, and returns the warning that the server gave for them, if any.
  std::string finish();

  /// Whether it is outside any statement or transaction, and the server has not hung up.
  bool idle() const;
  /// Whether a pooler stands before the server. Nothing is then set beyond the end of a transaction.
  bool pooled() const { return pooled_; }

  /// One of the servers that a target names.
  struct Host {
    std::string name;
    std::string target;  ///< With all other settings as they were.
  };
  /// All that this connection could have gone to, whether its target, the environment or a service file named them.
  std::vector<Host> hosts() const;

 private:
  struct Prepared {
    std::size_t uses = 0;
    std::string name;
  };

  bool begin_if_pooled();
  /// Empty until the text has been asked a few times, which in most commands it never is.
  std::string prepared_name(const std::string& sql);
  void send(const std::string& sql, const Parameters& parameters, bool is_name = false);
  Rows checked(pg_result* result);
  Rows last_result();
  /// Takes the results that have come whole. Returns whether those were all.
  bool take_results(bool may_block);

  std::unique_ptr<std::string> warning_ = std::make_unique<std::string>();
  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
  bool pooled_ = false;
  Rows result_{nullptr};                      ///< Of the statements under way: the first failure, or else the latest.
  std::map<std::string, Prepared> prepared_;  ///< By text.
};

/// Whether a server there accepts connections. Refuses settings with which libpq does not even try.
bool server_answers(const std::string& target);

/// The text of a PostgreSQL array of these values, to pass as one parameter.
std::string array_parameter(const Parameters& values);

}  // namespace tuos
