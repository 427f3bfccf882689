#include "tools/app/gate/history.hpp"

#include "events/reference_events.hpp"
#include "projections/outbox.hpp"

namespace tuos {

void History::add(Moment at, const std::string& what, Position event, const std::string& by,
                  const std::string& reason) {
  entries_.emplace(at, std::vector{at.text(), what, reason, by, event == 0 ? "" : std::to_string(event)});
}

void History::add(const Event& event, const std::string& what, bool may_open) {
  add(event.business_time, what, may_open ? event.position : 0, event.actor, event.reason);
}

void History::add_mailings(const LogView& now, Position letter, const std::string& member, bool for_staff) {
  for (const Timed<Mailing>& each : mailings_of(now, letter, member)) {
    if (each.outcome == MailOutcome::failed && !for_staff) continue;
    const std::string what = each.outcome == MailOutcome::sent     ? "Emailed to " + each.address
                             : each.outcome == MailOutcome::failed ? "Could not be emailed to " + each.address
                                                                   : "Delivered in another way";
    add(each.at, what, for_staff ? each.event : 0, "", each.outcome == MailOutcome::failed ? each.detail : each.reason);
  }
}

void History::add_voiding(const LogView& now, Position target, const std::string& what) {
  if (!now.is_voided(target)) return;
  for (const Event& event : now.sparse_events()) {
    if (type_of(event) == EventType::voiding && voided_position(event) == target) add(event, what);
  }
}

void History::show_in(Report& report) const {
  Table table{{"at"}, {"what"}, {"reason"}, {"by"}, {"event", Cells::count}};
  for (const auto& entry : entries_) table.add(entry.second);
  report.show(std::move(table), "History");
}

}  // namespace tuos
