#include "tools/app/gate/recording.hpp"

#include "events/cash_events.hpp"
#include "projections/acts.hpp"
#include "projections/treasury.hpp"

namespace tuos {

Report recorded(LogWriter::Outcome outcome, const UnitOfWork& work, const std::string& what) {
  const bool added = outcome == LogWriter::Outcome::added;
  Report report;
  report.data = Table{{"outcome"}, {"position", Cells::count}};
  report.data.add({added ? "recorded" : "already recorded", std::to_string(work.last())});
  if (added) report.say(fmt::format("Recorded {}, as event {}.", what, work.last()));
  if (!added) report.announce("Already recorded: " + what + ". Nothing was recorded now.");
  return report;
}

Report already_recorded(UnitOfWork& work, Position earlier, const std::string& what) {
  work.commit();
  Report report = recorded(LogWriter::Outcome::repeated, work, what);
  const Event event = work.before.source().read({.after = earlier - 1, .up_to = earlier}).at(0);
  if (event.business_time != work.stamp.business_time || event.reason != work.stamp.reason) {
    report.warnings.push_back(
        compose("this time and reason were not recorded: event {} stands, dated {}{}. To change it, {} first.", earlier,
                event.business_time.text(), event.reason.empty() ? "" : ", for '" + event.reason + "'",
                advice(Op::withdraw, {{"event", earlier}})));
  }
  return report;
}

Event append_anew(UnitOfWork& work, Event event) {
  if (!event.key.empty()) event.key = work.before.unused_key(event.key);
  work.append(event);
  return event;
}

Report record_act(UnitOfWork& work, const Event& event, const std::string& what) {
  if (const Event* earlier = event.key.empty() ? nullptr : work.before.holder_of(event.key)) {
    if (say_the_same(*earlier, event)) return already_recorded(work, earlier->position, what);
    throw Refusal("{} is already recorded with other content; see {}. If that was entered in error, {} first.",
                  event.key, advice(Op::log_show, {{"position", earlier->position}}),
                  advice(Op::withdraw, {{"event", earlier->position}}));
  }
  require_allowed(books_of(work.before), append_anew(work, event));
  work.commit();
  return recorded(LogWriter::Outcome::added, work, what);
}

void require_member(const LogView& view, const std::string& member) {
  if (member == operator_account || view.reference().parties.knows_member(member)) return;
  throw Refusal("unknown member {}; {} lists the members", printable(member), advice(Op::register_accounts));
}

}  // namespace tuos
