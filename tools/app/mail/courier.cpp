#include "tools/app/mail/courier.hpp"

#include <condition_variable>

#include "billing/prudential/notice_terms.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/io/documents/address.hpp"

namespace tuos {
namespace {

std::string key_of(const Unsent& unsent) {
  return mailing_subject(unsent.letter.event, unsent.letter.member) + " " + unsent.address;
}

std::string email_text(const Document& document, const std::string& link) {
  std::string text = fmt::format("{}\n{} ({})\n\n", market_name, printable(document.title), document.clause);
  for (const auto& [name, value] : document.fields) {
    if (!value.empty()) text += fmt::format("{}: {}\n", name, printable(value));
  }
  if (const auto& headline = document.headline)
    text += "\n" + printable(fmt::format("{} {} {}", headline->label, headline->figure, headline->remark)) + "\n";
  return text + "\n" + document.body.text(Format::table) + (link.empty() ? "" : "\nSee it at " + link + "\n");
}

/// A notice's time to answer runs from when it really arrived.
std::optional<LateReceipt> later_receipt(const LogView& now, const Unsent& unsent, Moment at) {
  const Letter& letter = unsent.letter;
  if (letter.kind != LetterKind::notice || !unsent.is_first || now.cash().received_late.contains(letter.event))
    return std::nullopt;
  const auto& notices = value_in(now.cash().notices, letter.member);
  const auto notice = std::ranges::find(notices, letter.event, &Timed<Notice>::event);
  return notice == notices.end() ? std::nullopt : receipt_by_email(*notice, at, now.reference().rules);
}

}  // namespace

void Courier::Pause::lengthen() {
  length = std::min<std::chrono::seconds>(2 * length, std::chrono::minutes(30));
  end = std::chrono::steady_clock::now() + length;
}

Courier::Courier(Session session, const SmtpServer& server, Clock clock, const std::stop_token& stop)
    : session_(std::move(session)), smtp_(server, stop), clock_(std::move(clock)), stop_(stop) {}

std::optional<MailFailure> Courier::send(const Unsent& unsent, const MailSetting& setting, LetterWriter& writer,
                                         Moment at) {
  const Letter& letter = unsent.letter;
  Email email{.from = setting.from, .to = unsent.address, .date = at};
  try {
    const Document document = writer.document(letter, at.date());
    const auto [path, inputs] = LetterWriter::page_of(letter);
    email.subject = fmt::format("{} ({})", document.title, letter.member);
    email.text = email_text(document, setting.site.empty() ? "" : setting.site + address_of(path, inputs));
    email.files = writer.files(letter, document);
  } catch (const Error& error) {
    if (error.kind() == Failure::unavailable) throw;
    return MailFailure{"it could not be written: " + printable(error.what()), false};
  }
  email.id = to_hex(sha256({session_.log().head(letter.event).root, key_of(unsent)})).substr(0, 40);
  return smtp_.send(email);
}

// These are facts that no person decides, so they pass no caution and need no approval.
std::pair<Position, Position> Courier::record(const Unsent& unsent, const std::optional<MailFailure>& failure,
                                              const LogView& now, Moment at) const {
  LogWriter writer(session_.log(), {at, "tuos", ""});
  writer.append(to_event(Mailing{unsent.letter.event, unsent.letter.member, unsent.address,
                                 failure ? MailOutcome::failed : MailOutcome::sent, failure ? failure->cause : ""}));
  if (!failure && unsent.letter.kind == LetterKind::notice) {
    const LogView latest = now.advanced(writer.base().position);
    if (const auto receipt = later_receipt(latest, unsent, at)) {
      Event event = to_event(*receipt);
      event.key = latest.unused_key(event.key);
      writer.append(event);
    }
  }
  writer.commit();
  return {writer.base().position, writer.head().position};
}

void Courier::raise_mark(const Outbox& outbox, Position read_to) const {
  constexpr std::size_t worth_an_event = 1000;
  MailSetting setting = outbox.setting;
  setting.done_to = outbox.waiting.empty() ? read_to : outbox.waiting.front().letter.event - 1;
  if (outbox.mailings < worth_an_event || setting.done_to <= outbox.setting.done_to) return;
  LogWriter writer(session_.log(), {clock_(), "tuos", ""});
  if (mail_setting_of(session_.view_at(writer.base().position)) != outbox.setting) return;
  writer.append(to_event(setting));
  writer.commit();
}

Report Courier::send_waiting() {
  Report report(Table{{"letter", Cells::count}, {"member"}, {"kind"}, {"address"}, {"outcome"}, {"detail"}});
  std::shared_ptr<void> sole;
  std::set<std::string> tried;
  // Whenever another writer has come between, the outbox is worked out again: a letter may have been withdrawn.
  for (bool is_stale = true; std::exchange(is_stale, false);) {
    const LogView now = session_.view();
    const Outbox outbox(now, clock_().date());
    if (!outbox.setting.on) throw Refusal("mail is not turned on; see {}", advice(Op::mail_start));
    if (outbox.setting.store != session_.log().identity())
      throw Refusal(
          "nothing was sent, because mail was started on another database, of which this is a copy; if this one has "
          "taken its place, give {} here",
          advice(Op::mail_start));
    const auto is_due = [&](const Unsent& each) {
      return !each.address.empty() && !tried.contains(key_of(each)) && value_in(pauses_, key_of(each)).is_over();
    };
    if (!sole && std::ranges::any_of(outbox.waiting, is_due)) {
      sole = session_.log().sole_use("mail");
      if (!sole) {
        report.announce("Another process is sending the mail, so this one sent none.");
        server_pause_.lengthen();
        return report;
      }
      is_stale = true;
      continue;
    }
    LetterWriter writer(session_.log(), now);
    Position known = now.position();
    for (const Unsent& each : outbox.waiting) {
      if (!is_due(each)) continue;
      tried.insert(key_of(each));
      const Moment at = clock_();
      const std::optional<MailFailure> failure = send(each, outbox.setting, writer, at);
      if (failure && stop_.stop_requested()) return report;
      report.data.add({std::to_string(each.letter.event), each.letter.member, name_of(each.letter.kind), each.address,
                       name_of(failure ? MailOutcome::failed : MailOutcome::sent), failure ? failure->cause : ""});
      report.found_difference |= failure.has_value();
      if (failure) (failure->is_general ? server_pause_ : pauses_[key_of(each)]).lengthen();
      if (!failure) {
        pauses_.erase(key_of(each));
        server_pause_ = {};
      }
      // The same failure again is no news.
      if (!failure || failure->cause != each.failure) {
        const auto [before, after] = record(each, failure, now, at);
        is_stale = before != std::exchange(known, after);
      }
      if ((failure && failure->is_general) || stop_.stop_requested()) return report;
      if (is_stale) break;
    }
    if (!is_stale && known == now.position()) raise_mark(outbox, known);
    std::erase_if(pauses_,
                  [&](const auto& entry) { return std::ranges::count(outbox.waiting, entry.first, key_of) == 0; });
  }
  if (report.data.empty()) report.announce("No mail is waiting to be sent.");
  return report;
}

void Courier::keep_sending(const std::function<void(const std::string&)>& complain) {
  std::mutex unused;
  std::unique_lock lock(unused);
  std::condition_variable_any stopping;
  Position seen = -1;
  std::string last_complaint;
  const auto is_over = [](const auto& entry) { return entry.second.is_over(); };
  while (!stopping.wait_for(lock, stop_, std::chrono::seconds(1), [&] { return stop_.stop_requested(); })) {
    try {
      if (!server_pause_.is_over()) continue;
      const Position size = session_.log().size();
      if (size == seen && std::ranges::none_of(pauses_, is_over)) continue;
      seen = size;
      const Report round = send_waiting();
      const Table failed = round.data.view({"address", "detail"}, "outcome", "failed");
      for (const auto& row : failed.rows()) complain(joined(row, ": "));
      // The server may come back, with no change in the log.
      if (!server_pause_.is_over()) seen = -1;
      last_complaint.clear();
    } catch (const Refusal& refusal) {
      if (std::exchange(last_complaint, refusal.what()) != refusal.what()) complain(refusal.what());
    } catch (const std::exception& error) {
      complain(error.what());
      server_pause_.lengthen();
      seen = -1;
    }
  }
}

}  // namespace tuos
