#include "tools/app/mail/mail_settings.hpp"

#include "events/reference_events.hpp"
#include "projections/outbox.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

Report record_setting(UnitOfWork& work, const MailSetting& was, const MailSetting& is, const std::string& what) {
  const auto outcome = was == is ? LogWriter::Outcome::repeated : work.append(to_event(is));
  work.commit();
  return recorded(outcome, work, what);
}

void require_address(const char* field, const std::string& address) {
  if (!is_email_address(address))
    throw UsageError("{} must be one address like billing@example.com, not '{}'", input(field), printable(address));
}

}  // namespace

Report start_mail(const Session& session, const std::string& from, std::string site) {
  require_address("from", from);
  if (site.ends_with('/')) site.pop_back();
  if (!site.empty() && ((!site.starts_with("https://") && !site.starts_with("http://")) ||
                        site.find(' ') != std::string::npos || printable(site) != site))
    throw UsageError("{} must be an address like https://billing.example.com", input("site"));
  UnitOfWork work(session, "");
  const Outbox outbox(work.before, session.settings.at.date());
  const MailSetting& was = outbox.setting;
  const MailSetting setting{true, from, site.empty() ? was.site : site, session.log().identity(),
                            was.on ? was.done_to : work.before.position()};
  if (was.on && was.store != setting.store) {
    work.caution(
        fmt::format("mail was started on another database, of which this is a copy. From here {} would be sent, which "
                    "that one may have sent already",
                    counted(outbox.waiting.size(), "waiting email")));
  }
  work.preview.say(was.on ? counted(outbox.waiting.size(), "email") + " would stay in the outbox."
                          : "Only letters that arise from now on would be emailed.");
  return record_setting(work, was, setting, "that letters are emailed from " + from);
}

Report stop_mail(const Session& session, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Outbox outbox(work.before, session.settings.at.date());
  MailSetting setting = outbox.setting;
  setting.on = false;
  if (!outbox.waiting.empty())
    work.caution(counted(outbox.waiting.size(), "email") + " in the outbox will never be sent");
  return record_setting(work, outbox.setting, setting, "that no letter is emailed");
}

Report dismiss_mail(const Session& session, const std::string& member, std::optional<Position> letter,
                    const std::string& reason) {
  UnitOfWork work(session, reason);
  require_member(work.before, member);
  Table table{{"letter", Cells::count}, {"member"}, {"kind"}, {"about"}};
  std::set<Position> dismissed;
  for (const Unsent& each : Outbox(work.before, session.settings.at.date()).waiting) {
    const Letter& its = each.letter;
    if (its.member != member || its.event != letter.value_or(its.event) || !dismissed.insert(its.event).second)
      continue;
    if (session.settings.at < its.at)
      throw Refusal("letter {} is of {}; check {}", its.event, its.at.text(), input("at"));
    work.append(to_event(Mailing{.letter = its.event, .member = member, .outcome = MailOutcome::dismissed}));
    table.add({std::to_string(its.event), member, name_of(its.kind), its.about});
  }
  work.preview.show(table, "These would not be emailed");
  work.commit();
  Report report(std::move(table));
  if (dismissed.empty()) report.announce("No such mail to " + member + " is waiting; nothing was recorded.");
  if (!report.data.view({"kind"}, "kind", "notice").empty())
    report.advise(compose("If a notice reached it later than it was issued, {} moves its deadline.",
                          advice(Op::notices_received)));
  return report;
}

Report record_contact(const Session& session, const Contact& contact) {
  require_address("email", contact.email);
  UnitOfWork work(session, "");
  require_member(work.before, contact.member);
  if (contact.member == operator_account) throw Refusal("OPERATOR is the market operator, and gets no letters");
  const Recorded<Contact>* known = find_in(work.before.reference().parties.contacts, contact.id());
  if (known == nullptr && !contact.active) throw Refusal("{} is not a contact of {}", contact.email, contact.member);
  const std::string what = fmt::format("that {} {} the letters of {}", contact.email,
                                       contact.active ? "gets" : "no longer gets", contact.member);
  work.preview.say("This would record " + what + ".");
  const bool is_known = known != nullptr && (known->value == contact || (!contact.active && !known->value.active));
  const auto outcome = is_known ? LogWriter::Outcome::repeated : work.append(to_event(contact));
  work.commit();
  return recorded(outcome, work, what);
}

Report list_outbox(const LogView& now, Date today) {
  const Outbox outbox(now, today);
  Table table{
      {"letter", Cells::count}, {"member"}, {"kind"}, {"about"}, {"issued"}, {"address"}, {"state"}, {"detail"}};
  for (const auto& [letter, address, failure, is_first] : outbox.waiting) {
    table.add({std::to_string(letter.event), letter.member, name_of(letter.kind), letter.about, letter.at.text(),
               address, failure.empty() ? "waiting" : "failed", failure});
  }
  Report report = answer_at(today.text());
  report.say(outbox.setting.on ? Message("Letters are emailed from " + outbox.setting.from + ".")
                               : compose("Mail is off; {} turns it on.", advice(Op::mail_start)));
  return listing(std::move(table), "The outbox is empty.", report);
}

}  // namespace tuos
