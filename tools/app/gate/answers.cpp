#include "tools/app/gate/answers.hpp"

namespace tuos {

Report answer_at(const std::string& when) {
  Report report;
  report.say(stands_at(when));
  report.depends_on_time = true;
  return report;
}

Report answer_on(const Books& books, Moment at) {
  Report report = answer_at(at.text());
  report.warn(later_records(books, at, advice(Op::ledger_balances, {{"on", at.text()}})));
  return report;
}

std::vector<Message> later_records(const Books& books, Moment asked, const Message& instead) {
  const std::string last = books.known_until(asked).text();
  // Times are shown to the minute, and a record of the same minute is no surprise.
  if (last == asked.text()) return {};
  return {compose("the books have moved on to their last record, of {}. To see them as they stood at {}, use {}.", last,
                  asked.text(), instead)};
}

Event event_in(const LogView& view, Position position) {
  const auto found = view.source().read({.after = position - 1, .up_to = std::min(position, view.position())});
  if (found.empty()) throw Refusal("the log has no event {}; {} gives its size", position, advice(Op::log_head));
  return found.front();
}

Report listing(Table table, const Message& if_empty, Report report) {
  if (table.empty()) report.say(if_empty);
  report.add(std::move(table));
  return report;
}

std::string days_text(const std::vector<Date>& days) {
  return days.front().text() + (days.size() > 1 ? " to " + days.back().text() : "");
}

}  // namespace tuos
