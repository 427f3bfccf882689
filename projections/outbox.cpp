#include "projections/outbox.hpp"

#include "billing/prudential/notice_terms.hpp"
#include "projections/disputant.hpp"

namespace tuos {
namespace {

/// By member.
ByName<Position> first_contacts(const LogView& now) {
  ByName<Position> first;
  for (const Event& event : now.sparse_events()) {
    if (event.type == name_of(EventType::contact) && !now.is_voided(event.position))
      first.try_emplace(event.subject, event.position);
  }
  return first;
}

void add_unsent(const Letter& letter, const std::vector<Mailing>& tries, const Register& parties,
                std::vector<Unsent>& waiting) {
  if (std::ranges::count(tries, MailOutcome::dismissed, &Mailing::outcome) > 0) return;
  const bool is_first = std::ranges::count(tries, MailOutcome::sent, &Mailing::outcome) == 0;
  const std::vector<Recorded<Contact>> contacts = contacts_of(parties, letter.member);
  if (contacts.empty() && is_first) waiting.push_back({letter, "", "the member has no contact"});
  for (const Recorded<Contact>& known : contacts) {
    const Contact& contact = known.value;
    const Mailing* last = nullptr;
    for (const Mailing& each : tries) last = each.address == contact.email ? &each : last;
    if (last != nullptr ? last->outcome == MailOutcome::failed : is_first || known.event < letter.event)
      waiting.push_back({letter, contact.email, last != nullptr ? last->detail : "", is_first});
  }
}

}  // namespace

MailSetting mail_setting_of(const LogView& now) {
  const std::vector<Event> all = now.source().read({.undated = true, .types = {name_of(EventType::mail_setting)}});
  return all.empty() ? MailSetting() : read_mail_setting(all.back());
}

Outbox::Outbox(const LogView& now, Date today) : setting(mail_setting_of(now)) {
  if (!setting.on) return;
  ByName<std::vector<Mailing>> tries;
  for (const Event& event :
       now.source().read({.after = setting.done_to, .undated = true, .types = {name_of(EventType::mailing)}})) {
    tries[event.subject].push_back(read_mailing(event));
    ++mailings;
  }
  const ByName<Position> reachable = first_contacts(now);
  for (const Letter& letter : letters_after(now, setting.done_to, today)) {
    if (const Position* since = find_in(reachable, letter.member); since != nullptr && *since < letter.event)
      add_unsent(letter, value_in(tries, mailing_subject(letter.event, letter.member)), now.reference().parties,
                 waiting);
  }
}

std::vector<Recorded<Contact>> contacts_of(const Register& parties, const std::string& member) {
  std::vector<Recorded<Contact>> own;
  const std::string start = member + " ";
  for (auto each = parties.contacts.lower_bound(start);
       each != parties.contacts.end() && each->first.starts_with(start); ++each) {
    if (each->second.value.member == member && each->second.value.active) own.push_back(each->second);
  }
  return own;
}

std::vector<Timed<Mailing>> mailings_of(const LogView& now, Position letter, const std::string& member) {
  std::vector<Timed<Mailing>> all;
  for (const Event& event : now.source().read({.after = letter,
                                               .undated = true,
                                               .types = {name_of(EventType::mailing)},
                                               .subject = mailing_subject(letter, member)}))
    all.push_back({read_mailing(event), event.position, event.batch, event.business_time, event.reason});
  return all;
}

std::optional<Date> day_delivered(const LogView& now, Position letter, const std::string& member) {
  if (now.reference().parties.contacts.empty()) return std::nullopt;
  for (const Timed<Mailing>& each : mailings_of(now, letter, member)) {
    if (each.outcome == MailOutcome::sent) return day_received(each.at, Delivery::email, now.reference().rules);
    if (each.outcome == MailOutcome::dismissed) return each.at.date();
  }
  return std::nullopt;
}

Dispute as_delivered(const LogView& now, Dispute dispute) {
  DisputeStep& latest = dispute.steps.back();
  if (latest.step == Step::upheld || latest.step == Step::rejected)
    latest.received = day_delivered(now, latest.event, disputant_of(now, dispute.notice()));
  return dispute;
}

}  // namespace tuos
