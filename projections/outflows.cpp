#include "projections/outflows.hpp"

#include "billing/prudential/outflow_rules.hpp"
#include "domain/errors.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

using Found = std::optional<Outflow>;

Found no_outflow(const Event& /*event*/, const LogView& /*before*/) { return std::nullopt; }

Found refund_in(const Event& event, const LogView& /*before*/) { return Outflow{Outflow::Kind::refund, event.subject}; }

Found payout_in(const Event& event, const LogView& /*before*/) {
  const Payout payout = read_payout(event);
  if (payout.sent().zero() || payout.member == operator_account) return std::nullopt;
  return Outflow{Outflow::Kind::payout, payout.member};
}

Found relief_in(const Event& event, const LogView& /*before*/) {
  return Outflow{Outflow::Kind::relief, event.subject, from_json<RunId>(Json::parse(event.body)["run"]).cycle()};
}

Found waiver_by_deferral(const Event& event, const LogView& before) {
  return Json::parse(event.body)["waives_interest"].boolean() ? relief_in(event, before) : std::nullopt;
}

Found change_of_security(const Event& event, const LogView& before) {
  const Security* held = find_in(before.cash().securities, event.subject);
  return held == nullptr ? Found() : Outflow{Outflow::Kind::release, held->member};
}

/// Money that is restored to a security that is not valid covers nothing any more.
Found move_of_security(const Event& event, const LogView& before) {
  const Json body = Json::parse(event.body);
  const auto move = from_json<Move>(body["move"]);
  const Security& held = value_in(before.cash().securities, body["security"].text());
  const bool leaves =
      move == Move::refund || (move == Move::restoration && !held.valid.contains(event.business_time.date()));
  return leaves ? refund_in(event, before) : std::nullopt;
}

/// A new kind of cash event does not compile until it says here what it lets go.
constexpr PerType<is_cash_event, Found(const Event&, const LogView&)> outflows_by_type{
    {EventType::refund, refund_in},
    {EventType::security_move, move_of_security},
    {EventType::security, change_of_security},
    {EventType::payout, payout_in},
    {EventType::write_off, relief_in},
    {EventType::waiver, relief_in},
    {EventType::deferral, waiver_by_deferral},
    {EventType::opening_balances, no_outflow},
    {EventType::payment, no_outflow},
    {EventType::reversal, no_outflow},
    {EventType::funds, no_outflow},
    {EventType::payout_return, no_outflow},
    {EventType::refund_return, no_outflow},
    {EventType::hold, no_outflow},
    {EventType::member_ruling, no_outflow},
    {EventType::force_majeure, no_outflow},
    {EventType::notice, no_outflow},
    {EventType::late_receipt, no_outflow},
    {EventType::forbearance, no_outflow},
    {EventType::extension, no_outflow},
    {EventType::membership, no_outflow}};

/// To void a security, or what added to one, releases it as surely as a refund.
Found outflow_in(const Event& event, const LogView& before) {
  const EventType type = type_of(event);
  if (is_cash_event(type)) return outflows_by_type.at(type)(event, before);
  if (type != EventType::voiding) return std::nullopt;
  if (voided_type(event) == EventType::security) return change_of_security(event, before);
  return voided_type(event) == EventType::security_move ? Outflow{Outflow::Kind::release, event.subject} : Found();
}

}  // namespace

std::vector<Message> outflow_cautions(const LogView& before, const std::vector<Event>& pending, Moment at) {
  std::set<Outflow> outflows;
  for (const Event& event : pending) {
    if (const Found outflow = outflow_in(event, before)) outflows.insert(*outflow);
  }
  if (outflows.empty()) return {};
  try {
    const LogView after = before.with(pending);
    const Books was = books_of(before);
    const Lazy<Unbilled> unbilled([&] { return Unbilled(before, was.known_until(at).date()); });
    return caution_outflows(outflows, was, books_of(after), at, [&](const std::string& member) {
      return unbilled->of(member, before.reference().parties);
    });
  } catch (const Refusal& refusal) {
    return {"this cannot be checked against what the member owes: " + refusal.message()};
  }
}

}  // namespace tuos
