#pragma once

#include <chrono>

#include "projections/outbox.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/app/mail/letter_writer.hpp"
#include "tools/io/mail/smtp.hpp"

namespace tuos {

/// Sends what is in the outbox, and records each outcome before it goes on. A crash between the two sends that one mail
/// again, under the same Message-ID. Only one courier works on a database at a time.
class Courier {
 public:
  using Clock = std::function<Moment()>;

  Courier(Session session, const SmtpServer& server, Clock clock, const std::stop_token& stop = {});

  /// Tries each letter once, but for those that this courier failed to send a short while ago. It ends early if the
  /// server takes no mail at all. Refuses a database that is a copy of the one on which mail was started.
  Report send_waiting();

  /// Does that whenever the log has grown or a pause has ended, until it is stopped. `complain` hears of each failure.
  void keep_sending(const std::function<void(const std::string&)>& complain);

 private:
  struct Pause {
    void lengthen();
    bool is_over() const { return std::chrono::steady_clock::now() >= end; }

    std::chrono::seconds length{1};
    std::chrono::steady_clock::time_point end;
  };

  std::optional<MailFailure> send(const Unsent& unsent, const MailSetting& setting, LetterWriter& writer, Moment at);
  /// Returns the log's size before and after.
  std::pair<Position, Position> record(const Unsent& unsent, const std::optional<MailFailure>& failure,
                                       const LogView& now, Moment at) const;
  void raise_mark(const Outbox& outbox, Position read_to) const;

  Session session_;
  Smtp smtp_;
  Clock clock_;
  std::stop_token stop_;
  Pause server_pause_;
  ByName<Pause> pauses_;  ///< By letter and address.
};

}  // namespace tuos
