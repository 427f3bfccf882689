#include "tools/app/prudential/forbearances.hpp"

#include <algorithm>

#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {

Report forgo_notices(const Session& session, const std::string& member, NoticeKind kind,
                     const std::optional<RunId>& run, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Moment at = session.settings.at;
  require_member(work.before, member);
  if (!runs_in_working_days(kind) && kind != NoticeKind::default_notice && kind != NoticeKind::suspension)
    throw Refusal("only a demand or a suspension can be forgone, and no notice of {}", name_of(kind));
  const auto is_meant = [&](const Forbearance& each) {
    const auto* debt = std::get_if<cause::Debt>(&each.cause);
    return each.kind == kind && (!run || (debt != nullptr && debt->run == *run));
  };
  const Books books = books_of(work.before);
  const Matters matters = matters_of(books, Ledger::as_known(books, at), member, at);
  const std::string what = fmt::format("that {} gets no {} notice", member, name_of(kind));
  std::vector<std::string> lacks;
  for (const Forbearance& each : matters.due) {
    if (!is_meant(each)) continue;
    work.append(to_event(each));
    lacks.push_back(pesos(each.amount) + (each.about.empty() ? "" : " (" + each.about + ")"));
  }
  if (work.appended()) {
    work.commit();
    return recorded(LogWriter::Outcome::added, work, what + " for " + joined(lacks));
  }
  for (const Timed<Forbearance>* each : matters.forgone) {
    if (is_meant(*each)) return already_recorded(work, each->event, what);
  }
  throw Refusal("no {} notice to {} is due{} at {}; see {}", name_of(kind), member, run ? " for " + run->text() : "",
                at.text(), advice(Op::notices, {{"member", member}}));
}

Report list_forbearances(const LogView& view, const std::string& member, Moment at) {
  if (!member.empty()) require_member(view, member);
  const Books books = books_of(view);
  const Ledger ledger = Ledger::as_known(books, at);
  Table table{{"member"}, {"kind"},  {"amount", Cells::decimal}, {"about"}, {"decided"},
              {"reason"}, {"state"}, {"event", Cells::count}};
  for (const auto& [whose, decisions] : books.cash.forbearances) {
    if (!member.empty() && whose != member) continue;
    const Matters matters = matters_of(books, ledger, whose, at);
    for (const Timed<Forbearance>& each : decisions) {
      table.add({whose, name_of(each.kind), each.amount.text(), each.about, each.at.text(), each.reason,
                 std::ranges::count(matters.forgone, &each) > 0 ? "stands" : "lapsed", std::to_string(each.event)});
    }
  }
  return listing(std::move(table), "No notice has been forgone.", answer_on(books, at));
}

}  // namespace tuos
