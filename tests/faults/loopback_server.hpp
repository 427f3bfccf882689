#pragma once

#include <functional>
#include <string>

#include "tests/support/office.hpp"

namespace tuos::testing {

/// A real PostgreSQL server on a free port of the loopback address, which a test may crash, copy and promote.
class LoopbackServer {
 public:
  /// A new primary, or with `primary` a streaming standby of it. The role `tuos` owns the database `tuos`.
  explicit LoopbackServer(const LoopbackServer* primary = nullptr);
  LoopbackServer(const LoopbackServer&) = delete;
  LoopbackServer& operator=(const LoopbackServer&) = delete;
  ~LoopbackServer();

  void start();
  /// Sends SIGKILL to every one of its processes.
  void crash();

  std::string address() const { return "127.0.0.1:" + port_; }
  std::string url(const std::string& database = "tuos", const std::string& role = "tuos") const;
  /// These run as the superuser. A value must be text.
  void sql(const std::string& statement, const std::string& database = "tuos") const;
  std::string value(const std::string& query, const std::string& database = "tuos") const;
  /// Runs one of PostgreSQL's programs, in the server's folder, and expects it to succeed.
  void run(std::vector<std::string> command) const;
  /// Starts pgbouncer before it, in transaction mode. Returns a URL.
  std::string start_pooler(int pool_size);
  /// Holds its data folder, `data`.
  const std::string& folder() const { return folder_; }

 private:
  pid_t launch(std::vector<std::string> command) const;

  std::string folder_;
  std::string port_;
  std::optional<SystemUser> user_;
  pid_t postmaster_ = -1;
  pid_t pooler_ = -1;
};

/// Polls until the condition holds. Throws after two minutes.
void wait_until(const std::function<bool()>& condition);

}  // namespace tuos::testing
