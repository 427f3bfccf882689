#include "events/cash_events.hpp"

#include "events/fields.hpp"

namespace tuos {
namespace {

/// A receipt's time keeps its seconds, since one second can make it late.
struct PreciseTime {
  Moment moment;

  std::string text() const { return moment.precise_text().substr(0, 19); }
  static std::optional<PreciseTime> parse(std::string_view text) {
    const auto parsed = Moment::parse(text);
    return parsed ? std::optional(PreciseTime{*parsed}) : std::nullopt;
  }
};

}  // namespace

void fields(auto& field, Receipt& receipt) {
  field("payment", receipt.reference);
  field("member", receipt.member);
  field("amount", receipt.amount);
  PreciseTime received{receipt.received};
  field("received", received);
  if (received.moment != receipt.received) receipt.received = received.moment;
}

void fields(auto& field, Reversal& reversal) { field("payment", reversal.reference); }

void fields(auto& field, Funding& funding) {
  field("reference", funding.reference);
  field("run", funding.run);
  field("amount", funding.amount);
}

void fields(auto& field, Payout& payout) {
  field("run", payout.run);
  field("member", payout.member);
  field("principal", payout.principal);
  field("interest", payout.interest);
  field("funds", payout.funds);
}

void fields(auto& field, Deferral& deferral) {
  field("run", deferral.run);
  field("member", deferral.member);
  field("dues", deferral.dues);
}

void fields(auto& field, Security& security) {
  field("security", security.id);
  field("member", security.member);
  field("form", security.form);
  field("amount", security.amount);
  field("from", security.valid.from, dawn);
  field("to", security.valid.to, eternity);
}

void fields(auto& field, SecurityMove& move) {
  field("reference", move.reference);
  field("security", move.security);
  field("member", move.member);
  field("move", move.move);
  field("amount", move.amount);
}

void fields(auto& field, MemberRuling& ruling) {
  field("member", ruling.member);
  field("ruling", ruling.ruling);
  field("monthly", ruling.monthly);
}

void fields(auto& field, ForceMajeure& event) {
  field("force_majeure", event.id);
  field("member", event.member);
  field("first_interval_end", event.intervals.first);
  field("last_interval_end", event.intervals.last);
}

void fields(auto& field, Notice& notice) {
  field("member", notice.member);
  field("kind", notice.kind);
  field("about", notice.about);
  field("amount", notice.amount);
  field("due", notice.due);
  field("delivery", notice.delivery);
  field("discretionary", notice.discretionary);
}

void fields(auto& field, LateReceipt& receipt) {
  field("notice", receipt.notice);
  field("member", receipt.member);
  field("due", receipt.due);
}

namespace {

template <class Record>
Event event_of(EventType type, const std::string& subject, const Record& record, const std::string& reference = "") {
  return {.type = name_of(type),
          .key = reference.empty() ? "" : name_of(type) + " " + reference,
          .subject = subject,
          .body = to_body(record)};
}

template <class Record>
Timed<Record> timed(const Event& event) {
  return {from_body<Record>(event.body), event.position, event.batch, event.business_time, event.reason};
}

template <class Record>
void add_by_reference(const Event& event, ByName<Timed<Record>>& all) {
  const auto record = timed<Record>(event);
  all[record.reference] = record;
}

void add_security(const Event& event, CashRecords& records) {
  const auto security = timed<Security>(event);
  static_cast<Security&>(records.securities.try_emplace(security.id, security).first->second) = security;
}

void add_late_receipt(const LateReceipt& receipt, CashRecords& records) {
  for (Timed<Notice>& notice : records.notices[receipt.member]) {
    if (notice.event == receipt.notice) notice.due = receipt.due;
  }
}

}  // namespace

Event to_event(const Receipt& receipt) {
  return event_of(EventType::payment, receipt.member, receipt, receipt.reference);
}
Event to_event(const Reversal& reversal, const std::string& member) {
  return event_of(EventType::reversal, member, reversal, reversal.reference);
}
Event to_event(const Funding& funding) {
  return event_of(EventType::funds, funding.run.text(), funding, funding.reference);
}
Event to_event(const Payout& payout) { return event_of(EventType::payout, payout.member, payout); }
Event to_event(const Deferral& deferral) { return event_of(EventType::deferral, deferral.member, deferral); }
Event to_event(const Security& security) { return event_of(EventType::security, security.id, security); }
Event to_event(const SecurityMove& move) {
  return event_of(EventType::security_move, move.member, move, move.reference);
}
Event to_event(const MemberRuling& ruling) { return event_of(EventType::member_ruling, ruling.member, ruling); }
Event to_event(const ForceMajeure& event) { return event_of(EventType::force_majeure, event.id, event); }
Event to_event(const Notice& notice) { return event_of(EventType::notice, notice.member, notice); }
Event to_event(const LateReceipt& receipt) {
  return event_of(EventType::late_receipt, receipt.member, receipt, std::to_string(receipt.notice));
}

Notice read_notice(const Event& event) { return from_body<Notice>(event.body); }

void apply_cash_event(const Event& event, CashRecords& records) {
  switch (type_of(event)) {
    case EventType::payment: return add_by_reference(event, records.receipts);
    case EventType::reversal: return add_by_reference(event, records.reversals);
    case EventType::funds: return records.fundings.push_back(timed<Funding>(event));
    case EventType::payout: return records.payouts.push_back(timed<Payout>(event));
    case EventType::deferral: return records.deferrals.push_back(timed<Deferral>(event));
    case EventType::security: return add_security(event, records);
    case EventType::security_move: return records.moves.push_back(timed<SecurityMove>(event));
    case EventType::member_ruling: return records.rulings[event.subject].push_back(timed<MemberRuling>(event));
    case EventType::force_majeure: records.force_majeure[event.subject] = from_body<ForceMajeure>(event.body); return;
    case EventType::notice: return records.notices[event.subject].push_back(timed<Notice>(event));
    default: return add_late_receipt(from_body<LateReceipt>(event.body), records);
  }
}

}  // namespace tuos
