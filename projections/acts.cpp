#include "projections/acts.hpp"

#include "billing/cash/act_rules.hpp"
#include "billing/prudential/membership.hpp"
#include "billing/prudential/security_rules.hpp"
#include "domain/errors.hpp"
#include "events/cash_events.hpp"

namespace tuos {

void require_allowed(const Books& before, const Event& event) {
  const Moment at = event.business_time;
  CashRecords after = before.cash;
  apply_cash_event(event, after);
  const auto require_on_run = [&](const RunId& run) {
    require_billed(before, run, at);
    require_within_limit(before, after, event.position, at);
  };
  switch (type_of(event)) {
    case EventType::reversal: return require_still_covered(before, after, at);
    case EventType::funds: return require_on_run(after.fundings.back().run);
    case EventType::waiver: return require_on_run(after.waivers.back().run);
    case EventType::write_off: return require_on_run(after.write_offs.back().run);
    case EventType::refund: return require_within_limit(before, after, event.position, at);
    case EventType::payout_return: return require_returnable(before, after.returns.back(), at);
    case EventType::deferral: return require_deferrable(before, after.deferrals.back(), at);
    case EventType::security_move: return require_allowed(before, after, after.moves.back());
    case EventType::extension: return require_allowed(before, after.extensions.back());
    case EventType::membership: return require_allowed(before, after.memberships.at(event.subject).back());
    case EventType::hold:
      if (after.holds.back().held != (before.cash.hold_on(event.subject, at) != nullptr)) return;
      throw Refusal("it does not change whether the payouts of {} are held", event.subject);
    default: return;
  }
}

}  // namespace tuos
