#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/mail/smtp.hpp"
#include "tools/server/http.hpp"

namespace tuos {

struct SiteOptions {
  Listening listening;
  std::optional<Moment>
      fixed_time;  ///< The business time of every request, for a rehearsal. Otherwise it is the clock's.
  bool read_only = false;
  int requests_a_minute = 600;
  std::string receipt_key;         ///< The file of a private key that signs receipts, or empty.
  std::string public_folder;       ///< From `publish`, to show to anybody; or empty.
  std::optional<SmtpServer> smtp;  ///< With one, it sends what is in the outbox.

  /// `/sign-in?code=` with this code signs in with this token, once.
  struct Opening {
    std::string code;
    std::string secret;
  };
  std::optional<Opening> opening;
};

/// Serves the API and the pages until it is interrupted. Logs each request to standard error.
void run_site(const Session& session, const SiteOptions& options,
              const std::function<void(const std::string& url)>& ready);

}  // namespace tuos
