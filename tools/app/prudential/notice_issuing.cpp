#include "tools/app/prudential/notice_issuing.hpp"

#include <algorithm>

#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/prudential/notice_letters.hpp"
#include "tools/io/documents/letter.hpp"

namespace tuos {
namespace {

/// Returns the path of its text.
std::string write_letter(NoticeLetters& letters, const Timed<Notice>& notice, const std::string& folder) {
  const std::string stem =
      fmt::format("{}/{}-{}-{}", folder, safe_file_name(notice.member), name_of(notice.kind), notice.event);
  const Document document = letters.document(notice);
  write_file(stem + ".txt", letters.text(notice));
  write_file(stem + ".html", html_of(document));
  write_file(stem + ".pdf", pdf_of(document));
  return stem + ".txt";
}

/// With a folder, it also writes the letters of those that are issued.
Table notice_table(const Session& session, const LogView& now, const std::vector<Timed<Notice>>& notices,
                   const std::string& folder) {
  Table table{{"member"}, {"kind"},   {"amount", Cells::decimal}, {"due"},
              {"about"},  {"issued"}, {"notice", Cells::count},   {"letter"}};
  NoticeLetters letters(session.log(), now);
  for (const Timed<Notice>& each : notices) {
    const bool issued = each.event != 0;
    table.add({each.member, name_of(each.kind), each.amount ? each.amount->text() : "", each.due_text(), each.about,
               issued ? each.at.text() : "", issued ? std::to_string(each.event) : "",
               issued && !folder.empty() ? write_letter(letters, each, folder) : ""});
  }
  return table;
}

Report record_notices(const Session& session, UnitOfWork& work, std::vector<Timed<Notice>> notices,
                      const std::string& folder) {
  if (!notices.empty() && !folder.empty() && !work.is_dry_run()) make_folder(folder);
  for (Timed<Notice>& each : notices) {
    work.append(to_event(each));
    each.event = work.last();
    each.batch = work.before.position() + 1;
    each.calculation = current_calculation;
  }
  work.preview.show(notice_table(session, work.before, notices, "").view({"member", "kind", "amount", "due", "about"}),
                    "This would issue");
  work.reprint = advice(Op::notices, {{"all"}, {"out"}}) + " writes the letters";
  work.commit();
  Report report(notice_table(session, work.before, notices, folder));
  if (!notices.empty()) report.say("Issued " + counted(notices.size(), "notice") + ".");
  const auto lacks_interest = [](const Notice& each) {
    return std::holds_alternative<cause::Debt>(each.cause) && each.cures.empty();
  };
  if (std::ranges::any_of(notices, lacks_interest))
    report.warnings.emplace_back(
        "a default notice leaves out its interest, because the parameter interest_rate has no value");
  return report;
}

}  // namespace

Report list_notices(const Session& session, const NoticeChoice& choice, bool all) {
  const LogView now = session.view();
  if (!choice.member.empty()) require_member(now, choice.member);
  std::vector<Timed<Notice>> notices;
  if (all) {
    for (const auto& [member, issued] : now.cash().notices) notices.insert(notices.end(), issued.begin(), issued.end());
  } else {
    notices = notices_at(now, session.settings.at, choice.delivery);
  }
  std::erase_if(notices, [&](const Notice& each) { return !choice.has(each); });
  if (!choice.folder.empty()) make_folder(choice.folder);
  Report report = all ? Report() : answer_on(books_of(now), session.settings.at);
  report.add(notice_table(session, now, notices, choice.folder));
  const auto due =
      std::count_if(notices.begin(), notices.end(), [](const Timed<Notice>& each) { return each.event == 0; });
  if (due > 0)
    report.say(compose("{} not yet issued; {} records them, each with its letter.", counted(due, "notice"),
                       advice(Op::notices, {{"issue"}})));
  const auto& forborne = now.cash().forbearances;
  if (!all && (choice.member.empty() ? !forborne.empty() : forborne.contains(choice.member)))
    report.advise(advice(Op::notices_forgone) + " lists the notices that you decided not to issue.");
  if (notices.empty()) report.say(all ? "No notice has been issued." : "No notice is due or unmet.");
  return report;
}

Report issue_notices(const Session& session, const NoticeChoice& choice) {
  UnitOfWork work(session, "");
  if (!choice.member.empty()) require_member(work.before, choice.member);
  std::vector<Timed<Notice>> notices = notices_at(work.before, session.settings.at, choice.delivery);
  std::erase_if(notices, [&](const Timed<Notice>& each) { return each.event != 0 || !choice.has(each); });
  Report report = record_notices(session, work, notices, choice.folder);
  if (notices.empty()) report.announce("No new notice is due; nothing was recorded.");
  return report;
}

Report decide_standing(const Session& session, const NoticeChoice& choice, const std::string& reason) {
  UnitOfWork work(session, reason);
  const LogView& now = work.before;
  const Moment at = session.settings.at;
  const std::string& member = choice.member;
  require_member(now, member);
  const NoticeKind kind = choice.kind.value();
  if (const Timed<Notice>* latest = now.cash().standing(member, never); latest != nullptr && latest->kind == kind) {
    Report report = record_notices(session, work, {}, choice.folder);
    report.announce(fmt::format("Nothing was recorded: {} already has notice {} of {}, dated {}.", member,
                                latest->event, name_of(kind), latest->at.text()));
    return report;
  }
  const Notice notice = decided_notice(books_of(now), member, kind, reason, notice_request(now, at, choice.delivery));
  return record_notices(session, work, {{notice, 0, 0, at}}, choice.folder);
}

Report record_late_receipt(const Session& session, Position notice, const std::string& reason) {
  UnitOfWork work(session, reason);
  const LogView& now = work.before;
  const Moment at = session.settings.at;
  const Event event = event_in(now, notice);
  const auto receipt =
      type_of(event) == EventType::notice && !now.is_voided(notice)
          ? late_receipt({read_notice(event), notice, event.batch, event.business_time}, at, now.reference().rules)
          : std::nullopt;
  if (!receipt) {
    throw Refusal("event {} is not a notice whose deadline runs from its receipt; {} gives their numbers", notice,
                  advice(Op::notices));
  }
  return record_act(
      work, to_event(*receipt),
      read_notice(event).kind == NoticeKind::assessment
          ? fmt::format("that notice {} was received on {}", notice, at.date().text())
          : fmt::format("that notice {} is now due by the end of {}", notice, receipt->due.date().text()));
}

}  // namespace tuos
