#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "events/control_events.hpp"

namespace tuos {

struct SmtpServer {
  std::string url;  ///< smtp:// or smtps://, with any user's name.
  std::string password;
  std::string ca_file;  ///< If the system's certificates do not vouch for the server.
  int timeout_seconds = 60;
};

/// The two addresses must pass `is_email_address`. All else may be any text.
struct Email {
  std::string from;
  std::string to;
  std::string subject;
  std::string id;  ///< Letters and digits, which stay the same if it is sent again.
  Moment date;
  std::string text;
  std::vector<Attachment> files;
};

struct MailFailure {
  std::string cause;
  bool is_general = true;  ///< The server takes no mail at all, and did not just refuse this one.
};

/// Hands mail to one server, over one connection for as long as that lasts. Beyond loopback it insists on TLS.
class Smtp {
 public:
  /// Throws UsageError for a URL that it cannot use. A stop ends any mail that is under way.
  explicit Smtp(SmtpServer server, std::stop_token stop = {});

  std::optional<MailFailure> send(const Email& email);

 private:
  SmtpServer server_;
  std::stop_token stop_;
  bool is_local_ = false;
  std::shared_ptr<void> curl_;
};

}  // namespace tuos
