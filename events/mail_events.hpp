#pragma once

#include "events/control_events.hpp"

// What passes between the operator and its members. No amount depends on these.
namespace tuos {

/// Whether the log's letters go out by email, and from where. The latest counts.
struct MailSetting {
  bool on = false;
  std::string from;
  std::string site;      ///< The address of the site, for links; or empty.
  std::string store;     ///< Only the database with this `Log::identity` sends, and no copy of it.
  Position done_to = 0;  ///< Nothing up to here is still to be sent.

  bool operator==(const MailSetting&) const = default;
};

enum class MailOutcome : std::uint8_t { sent, failed, dismissed };
constexpr auto names_of(MailOutcome /*tag*/) { return name_list("sent", "failed", "dismissed"); }

/// What became of one letter at one address. A dismissal is for all of the member's addresses, and names none.
struct Mailing {
  Position letter = 0;
  std::string member;
  std::string address;
  MailOutcome outcome = MailOutcome::sent;
  std::string detail;
};

/// A file that came with a step of a dispute. Its bytes are in the event's block.
struct AttachedFile {
  std::string dispute;
  std::string member;
  std::string name;
  std::string sha256;
  std::int64_t size = 0;
};

Event to_event(const MailSetting& setting);
Event to_event(const Mailing& mailing);
Event attachment_event(const std::string& dispute, const std::string& member, const Attachment& file);
MailSetting read_mail_setting(const Event& event);
Mailing read_mailing(const Event& event);
AttachedFile read_attached_file(const Event& event);
/// The subject of a letter's mailings.
std::string mailing_subject(Position letter, const std::string& member);

}  // namespace tuos
