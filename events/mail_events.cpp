#include "events/mail_events.hpp"

#include "events/bytes.hpp"
#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, MailSetting& setting) {
  field("on", setting.on);
  field("from", setting.from);
  field("site", setting.site);
  field("store", setting.store);
  field("done_to", setting.done_to);
}

void fields(auto& field, Mailing& mailing) {
  field("letter", mailing.letter);
  field("member", mailing.member);
  field("address", mailing.address);
  field("outcome", mailing.outcome);
  field("detail", mailing.detail);
}

void fields(auto& field, AttachedFile& file) {
  field("dispute", file.dispute);
  field("member", file.member);
  field("name", file.name);
  field("sha256", file.sha256);
  field("size", file.size);
}

std::string mailing_subject(Position letter, const std::string& member) { return fmt::format("{} {}", letter, member); }

Event to_event(const MailSetting& setting) { return event_for(EventType::mail_setting, "mail", setting); }

Event to_event(const Mailing& mailing) {
  return event_for(EventType::mailing, mailing_subject(mailing.letter, mailing.member), mailing);
}

Event attachment_event(const std::string& dispute, const std::string& member, const Attachment& file) {
  Event event =
      event_for(EventType::attachment, dispute,
                AttachedFile{dispute, member, file.name, to_hex(sha256({file.bytes})), std::ssize(file.bytes)});
  event.block = file.bytes;
  return event;
}

MailSetting read_mail_setting(const Event& event) { return from_body<MailSetting>(event.body); }
Mailing read_mailing(const Event& event) { return from_body<Mailing>(event.body); }
AttachedFile read_attached_file(const Event& event) { return from_body<AttachedFile>(event.body); }

}  // namespace tuos
