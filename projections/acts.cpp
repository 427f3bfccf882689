#include "projections/acts.hpp"

#include "billing/cash/act_rules.hpp"
#include "billing/prudential/membership.hpp"
#include "billing/prudential/notices.hpp"
#include "billing/prudential/security_rules.hpp"
#include "domain/errors.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"

namespace tuos {
namespace {

/// An act, with the books before it and the records after it.
struct Trial {
  const Books& before;
  const CashRecords& after;
  const std::string& subject;
  Moment at;
};

void require_change_of_hold(const Trial& act) {
  if (act.after.holds.back().held == (act.before.cash.hold_on(act.subject, act.at) != nullptr))
    throw Refusal("it does not change whether the payouts of {} are held", act.subject);
}

constexpr PerType<has_trait<&trait::Row::limit, trait::Limit::own>, void(const Trial&)> own_limits{
    {EventType::reversal, [](auto& act) { require_still_covered(act.before, act.after, act.at); }},
    {EventType::payout_return, [](auto& act) { require_returnable(act.before, act.after.returns.back(), act.at); }},
    {EventType::refund_return,
     [](auto& act) { require_returnable(act.before, act.after.refund_returns.back(), act.at); }},
    {EventType::deferral, [](auto& act) { require_deferrable(act.before, act.after.deferrals.back(), act.at); }},
    {EventType::hold, require_change_of_hold},
    {EventType::security_move, [](auto& act) { require_allowed(act.before, act.after, act.after.moves.back()); }},
    {EventType::forbearance,
     [](auto& act) { require_allowed(act.before, act.after.forbearances.at(act.subject).back()); }},
    {EventType::extension, [](auto& act) { require_allowed(act.before, act.after.extensions.back()); }},
    {EventType::membership,
     [](auto& act) { require_allowed(act.before, act.after.memberships.at(act.subject).back()); }}};

}  // namespace

void require_allowed(const Books& before, const Event& event) {
  const Moment at = event.business_time;
  const EventType type = type_of(event);
  CashRecords after = before.cash;
  apply_cash_event(event, after);
  switch (traits_of(type).limit) {
    case trait::Limit::none: return;
    case trait::Limit::amount_on_run:
      require_billed(before, from_json<RunId>(Json::parse(event.body)["run"]), at);
      [[fallthrough]];
    case trait::Limit::amount: return require_within_limit(before, after, event.position, at);
    case trait::Limit::own: return own_limits.at(type)({before, after, event.subject, at});
  }
}

}  // namespace tuos
