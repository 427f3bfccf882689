#pragma once

#include "events/json.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {

using Headers = std::map<std::string, std::string>;

struct WebAnswer {
  int status = 0;  ///< Zero if there was no answer.
  std::string body;
  Headers headers;

  /// The rows of an answer of the API, with every value as text.
  Records rows() const;
};

/// One request to a server on loopback. With https, the server must present `certificate`.
WebAnswer fetch(const std::string& origin, const std::string& method, const std::string& address,
                const Headers& headers = {}, const std::string& body = "", const std::string& certificate = "");

/// A TCP connection to a server on loopback. Its descriptor is negative if it was refused.
File connect_to(const std::string& origin);

/// Waits for a process to write a line that holds `mark`, and returns the rest of that line.
std::string await_line(const std::string& path, const std::string& mark);

/// `tuos serve` on an office's database, until it goes out of scope.
class Served {
 public:
  Served(const Office& office, const std::string& options);
  Served(const Served&) = delete;
  Served& operator=(const Served&) = delete;
  ~Served();

  WebAnswer get(const std::string& token, const std::string& address) const;
  WebAnswer post(const std::string& token, const std::string& address, const std::string& body = "") const;
  pid_t process() const { return running_.process; }
  /// Waits for its end, and returns its status.
  int wait();
  /// With SIGKILL.
  void crash();
  /// What it has written to standard error.
  std::string log() const { return read_file(running_.output + ".err"); }

 private:
  Office::Running running_;

 public:
  std::string origin;
};

/// Makes a token named after its role and member, and returns its secret.
std::string make_token(const Office& office, const std::string& role, const std::string& member = "");

/// A Declarations file: the same MWh in each hour of 25 June 2026.
std::string hourly_declaration(const std::string& seller_node, const std::string& buyer, const std::string& mwh);

}  // namespace tuos::testing
