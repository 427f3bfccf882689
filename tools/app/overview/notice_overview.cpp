#include "billing/prudential/compliance.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/app/prudential/notice_letters.hpp"
#include "tools/app/status/member_position.hpp"

namespace tuos {
namespace {

/// Null for a notice that asks for nothing.
const Demand* demand_of(const Compliance& compliance, Position notice) {
  for (const auto* kind :
       {&compliance.margin_calls, &compliance.defaults, &compliance.replacements, &compliance.top_ups}) {
    for (const Demand& each : *kind) {
      if (each.notice->event == notice) return &each;
    }
  }
  return nullptr;
}

std::string notice_state(const CashRecords& cash, const Timed<Notice>& notice, const Demand* demand, Moment at) {
  if (demand != nullptr)
    return !demand->open()         ? (demand->met > demand->deadline ? "met late" : "met")
           : at > demand->deadline ? "missed"
                                   : "open";
  if (notice.kind != NoticeKind::suspension && notice.kind != NoticeKind::deregistration) return "for information";
  return cash.standing(notice.member, never) == &notice ? "in force" : "ended";
}

}  // namespace

Reply notice_list(const Look& look, const std::string& member) {
  if (!member.empty()) require_member(look.now, member);
  const Books books = books_of(look.now);
  const Lazy<Ledger> ledger([&] { return Ledger::as_known(books, look.at); });
  Reply reply;
  Table& table = reply.report.data = Table{
      {"member"}, {"kind"},  {"amount", Cells::decimal},     {"due"}, {"about"}, {"issued"}, {"notice", Cells::count},
      {"letter"}, {"state"}, {"still_asked", Cells::decimal}};
  for (const auto& [whose, notices] : books.cash.notices) {
    if (!member.empty() && whose != member) continue;
    const Compliance compliance(books, *ledger, whose, look.at);
    for (const Timed<Notice>& each : notices) {
      const Demand* demand = demand_of(compliance, each.event);
      table.add({whose, name_of(each.kind), each.amount ? each.amount->text() : "",
                 demand != nullptr ? deadline_text(*demand) : each.due_text(), each.about, each.at.text(),
                 std::to_string(each.event), "", notice_state(books.cash, each, demand, look.at),
                 demand != nullptr && demand->open() ? demand->rest.text() : ""});
    }
  }
  if (table.empty()) reply.report.say("No notice has been issued.");
  reply.report.show(
      table.view({"notice", "member", "kind", "state", "amount", "still_asked", "due", "issued", "about"}));
  reply.links = {{"Issue those that are due", "/notices/issue"},
                 {"Notices due", "/notices/due"},
                 {"Notices forgone", "/notices/forgone"},
                 {"All letters", "/letters", {{"member", member}}}};
  return reply;
}

Reply notice_page(const Look& look, const Log& log, Position notice) {
  const std::vector<Event> found = look.now.source().read({.after = notice - 1, .up_to = notice});
  if (found.empty() || type_of(found.front()) != EventType::notice || !look.viewer.sees(found.front()))
    throw NotFound("there is no such notice for you to see");
  const Event& event = found.front();
  const Books books = books_of(look.now);
  const auto& in_force = value_in(books.cash.notices, event.subject);
  const auto own = std::ranges::find(in_force, notice, &Timed<Notice>::event);
  const Timed<Notice> issued{read_notice(event),  notice,       event.batch,
                             event.business_time, event.reason, calculation_of(event)};
  const Document letter = NoticeLetters(log, look.now).document(issued);
  Reply reply = letter.body;
  reply.title = fmt::format("{} {}", letter.title, notice);
  reply.facts = letter.fields;
  History history;
  history.add(event, "Issued");
  history.add_mailings(look.now, notice, event.subject, look.viewer.is_staff());
  history.add_voiding(look.now, notice, "Withdrawn");
  for (const Timed<Extension>& each : books.cash.extensions) {
    if (each.notice == notice)
      history.add(event_in(look.now, each.event), "Its deadline was extended to " + each.due.text());
  }
  if (const Event* late = look.now.holder_of(to_event(LateReceipt{.notice = notice}).key))
    history.add(*late, "Recorded as received on " + books.cash.received_late.at(notice).text());
  const Input number("notice", notice);
  reply.links = {{"Member " + event.subject, "/member", {{"member", event.subject}}}};
  reply.headline = {"Withdrawn", "It asks for nothing", ""};
  std::string state = "withdrawn";
  if (own != in_force.end()) {
    const Ledger ledger = Ledger::as_known(books, look.at);
    const Compliance compliance(books, ledger, event.subject, look.at);
    const Demand* demand = demand_of(compliance, notice);
    state = notice_state(books.cash, *own, demand, look.at);
    reply.headline = {heading_for(state), issued.amount ? pesos(*issued.amount) : "", ""};
    if (demand != nullptr && demand->open()) {
      reply.headline = {
          heading_for(state), pesos(demand->rest),
          (look.at > demand->deadline ? "was to be provided by " : "is to be provided by ") + deadline_text(*demand)};
      if (look.viewer.is_operator()) reply.links.push_back({"Upload a payment or a security", "/uploads"});
      reply.links.push_back({"Extend its deadline", "/member/extend", {number}});
      if (runs_in_working_days(issued.kind))
        reply.links.push_back({"Record a later receipt", "/notices/received", {number}});
    } else if (demand != nullptr) {
      reply.headline->remark = "was asked for, and nothing more is";
      history.add(demand->met.value(), "Met");
    }
    reply.links.push_back({"The letter as PDF", "/notices/letter", {number}});
    reply.links.push_back({"Withdraw it", "/withdraw", {{"event", notice}}});
  }
  reply.report.open_with(fmt::format("The letter of {} said:", issued.at.text()));
  reply.report.data = Table{{"notice", Cells::count}, {"member"}, {"kind"}, {"state"}};
  reply.report.data.add({std::to_string(notice), event.subject, name_of(issued.kind), state});
  history.show_in(reply.report);
  return reply;
}

}  // namespace tuos
