#pragma once

#include "events/mail_events.hpp"
#include "projections/letters.hpp"

namespace tuos {

/// A letter that has yet to reach one address.
struct Unsent {
  Letter letter;
  std::string address;   ///< Empty if the member has no contact any more.
  std::string failure;   ///< Why the last try failed, or empty.
  bool is_first = true;  ///< None of the member's addresses has it yet.
};

/// What is still to be emailed. A letter goes to the contacts that its member had when it arose, and to later ones only
/// while nobody has it. A member that had never had a contact by then is taken to be told in another way.
struct Outbox {
  Outbox(const LogView& now, Date today);

  MailSetting setting;
  std::vector<Unsent> waiting;  ///< In the order of the log. There are none while mail is off.
  std::size_t mailings = 0;     ///< How many were read to work this out. Raising `done_to` lowers it.
};

MailSetting mail_setting_of(const LogView& now);

/// A member's active contacts, in order of address.
std::vector<Recorded<Contact>> contacts_of(const Register& parties, const std::string& member);

/// All that was recorded of sending one letter, in order.
std::vector<Timed<Mailing>> mailings_of(const LogView& now, Position letter, const std::string& member);

/// The day on which a member got a letter, by email (Rules 9.6.2(d)) or as the operator recorded in its place.
std::optional<Date> day_delivered(const LogView& now, Position letter, const std::string& member);

/// With the day on which the member got its latest step, so that the window for its answer runs from that.
Dispute as_delivered(const LogView& now, Dispute dispute);

}  // namespace tuos
