#include "events/cash_events.hpp"

#include <algorithm>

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
  field.added("applied", payout.applied);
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
  field.added("contingent", move.contingent);
}

void fields(auto& field, MemberRuling& ruling) {
  field("member", ruling.member);
  field("ruling", ruling.ruling);
  field("monthly", ruling.monthly);
}

void fields(auto& field, ForceMajeure& event) {
  field("force_majeure", event.id);
  field("member", event.member);
  fields(field, event.intervals);
}

void fields(auto& field, LateReceipt& receipt) {
  field("notice", receipt.notice);
  field("member", receipt.member);
  field("due", receipt.due);
  field.added("day", receipt.day);
}

void fields(auto& field, PayoutReturn& returned) {
  field("payout", returned.payout);
  field("run", returned.run);
  field("member", returned.member);
  field("amount", returned.amount);
}

void fields(auto& field, Refund& refund) {
  field("reference", refund.reference);
  field("member", refund.member);
  field("amount", refund.amount);
}

void fields(auto& field, RefundReturn& returned) {
  field("refund", returned.refund);
  field("reference", returned.reference);
  field("member", returned.member);
  field("amount", returned.amount);
}

void fields(auto& field, OpeningItem& item) {
  field("kind", item.kind);
  field("member", item.member);
  field("amount", item.amount);
  field("due", item.due);
  field("interest_to", item.interest_to);
  field.added("seller", item.seller);
}

void fields(auto& field, OpeningBalances& balances) {
  field("period", balances.period);
  field("as_of", balances.as_of);
  field("items", balances.items);
  field.added("market", balances.market);
}

void fields(auto& field, Extension& extension) {
  field("notice", extension.notice);
  field("member", extension.member);
  field("due", extension.due);
}

void fields(auto& field, Membership& membership) {
  field("member", membership.member);
  field("change", membership.change);
  field("indirect", membership.indirect);
  field("from", membership.from);
}

void fields(auto& field, Hold& hold) {
  field("member", hold.member);
  field("held", hold.held);
}

void fields(auto& field, Relief& relief) {
  field("reference", relief.reference);
  field("run", relief.run);
  field("member", relief.member);
  field("amount", relief.amount);
}

namespace {

constexpr std::string_view calculation_field = "calculation";

Event event_of(EventType type, const std::string& subject, const Json& body, const std::string& reference = "") {
  return {.type = name_of(type),
          .version = latest_version(type),
          .key = reference.empty() ? "" : name_of(type) + " " + reference,
          .subject = subject,
          .body = body.compact()};
}

Event act_of(EventType type, const std::string& subject, Json body, const std::string& reference = "") {
  return event_of(type, subject, body.set(calculation_field, current_calculation), reference);
}

int calculation_in(const Json& body) {
  const Json* named = body.find(calculation_field);
  return named == nullptr ? 1 : from_json<int>(*named);
}

template <class Record>
Timed<Record> timed(const Event& event) {
  const Json body = Json::parse(event.body);
  return {from_json<Record>(body), event.position, event.batch,
          event.business_time,     event.reason,   calculation_in(body)};
}

template <class Record>
void append_timed(const Event& event, std::vector<Timed<Record>>& list) {
  list.push_back(timed<Record>(event));
}

template <auto List>
void add_to(const Event& event, CashRecords& records) {
  append_timed(event, records.*List);
}

void add_reversal(const Event& event, CashRecords& records) {
  const auto reversal = timed<Reversal>(event);
  const std::size_t* same = find_in(records.latest_receipts, reversal.reference);
  if (same == nullptr) throw Discrepancy("it reverses a payment that is not in force");
  records.receipts[*same].reversal = std::make_shared<const Timed<Reversal>>(reversal);
}

void add_deferral(const Event& event, CashRecords& records) {
  Timed<Deferral>& deferral = records.deferrals.emplace_back(timed<Deferral>(event));
  deferral.waives_interest = event.version > 1 && Json::parse(event.body)["waives_interest"].boolean();
}

void add_security(const Event& event, CashRecords& records) {
  const auto security = timed<Security>(event);
  static_cast<Security&>(records.securities.try_emplace(security.id, security).first->second) = security;
  records.security_entries[security.id].push_back(security);
  records.securities_by_member[security.member].insert(security.id);
}

void add_ruling(const Event& event, CashRecords& records) {
  const auto ruling = timed<MemberRuling>(event);
  auto& rulings = records.rulings[ruling.member];
  rulings.insert(std::ranges::upper_bound(rulings, ruling.at, {}, &Timed<MemberRuling>::at), ruling);
}

void add_notice(const Event& event, CashRecords& records) {
  records.notices[event.subject].push_back(
      {read_notice(event), event.position, event.batch, event.business_time, event.reason, calculation_of(event)});
}

void add_forbearance(const Event& event, CashRecords& records) {
  records.forbearances[event.subject].push_back(
      {read_forbearance(event), event.position, event.batch, event.business_time, event.reason, calculation_of(event)});
}

void add_balances(const Event& event, CashRecords& records) {
  const auto balances = timed<OpeningBalances>(event);
  records.openings[balances.cycle()] = balances;
}

void add_force_majeure(const Event& event, CashRecords& records) {
  records.force_majeure[event.subject] = from_body<ForceMajeure>(event.body);
}

void add_late_receipt(const Event& event, CashRecords& records) {
  const auto receipt = timed<LateReceipt>(event);
  records.received_late[receipt.notice] = receipt.day.value_or(receipt.at.date());
  for (Timed<Notice>& notice : records.notices[receipt.member]) {
    if (notice.event == receipt.notice && notice.due) notice.due = receipt.due;
  }
}

}  // namespace

Event to_event(const Receipt& receipt) {
  return event_of(EventType::payment, receipt.member, to_json(receipt), receipt.reference);
}
Event to_event(const Reversal& reversal, const std::string& member) {
  return event_of(EventType::reversal, member, to_json(reversal), reversal.reference);
}
Event to_event(const Funding& funding) {
  return act_of(EventType::funds, funding.run.text(), to_json(funding), funding.reference);
}
Event to_event(const Payout& payout) { return act_of(EventType::payout, payout.member, to_json(payout)); }
Event to_event(const PayoutReturn& returned) {
  return act_of(EventType::payout_return, returned.member, to_json(returned), std::to_string(returned.payout));
}
Event to_event(const Refund& refund) {
  return act_of(EventType::refund, refund.member, to_json(refund), refund.reference);
}
Event to_event(const RefundReturn& returned) {
  return act_of(EventType::refund_return, returned.member, to_json(returned), std::to_string(returned.refund));
}
Event to_event(const Hold& hold) { return act_of(EventType::hold, hold.member, to_json(hold)); }
Event to_event(const Relief& relief, EventType type) {
  return act_of(type, relief.member, to_json(relief), relief.reference);
}
Event to_event(const Deferral& deferral) {
  return act_of(EventType::deferral, deferral.member,
                to_json(deferral).set("waives_interest", deferral.waives_interest));
}
Event to_event(const Security& security) { return event_of(EventType::security, security.id, to_json(security)); }
Event to_event(const SecurityMove& move) {
  return act_of(EventType::security_move, move.member, to_json(move), move.reference);
}
Event to_event(const MemberRuling& ruling) {
  return event_of(EventType::member_ruling, ruling.member, to_json(ruling));
}
Event to_event(const ForceMajeure& event) { return event_of(EventType::force_majeure, event.id, to_json(event)); }
Event to_event(const OpeningBalances& balances) {
  return event_of(EventType::opening_balances, balances.period ? balances.cycle()->text() : "prepayments",
                  to_json(balances));
}
Event to_event(const Extension& extension) {
  return event_of(EventType::extension, extension.member, to_json(extension),
                  fmt::format("{} {}", extension.notice, extension.due.text()));
}
Event to_event(const Membership& membership) {
  return event_of(EventType::membership, membership.member, to_json(membership));
}
Event to_event(const Notice& notice) { return act_of(EventType::notice, notice.member, notice_body(notice)); }
Event to_event(const LateReceipt& receipt) {
  return event_of(EventType::late_receipt, receipt.member, to_json(receipt), std::to_string(receipt.notice));
}
Event to_event(const Forbearance& decision) {
  return act_of(EventType::forbearance, decision.member, forbearance_body(decision));
}

int calculation_of(const Event& event) { return calculation_in(Json::parse(event.body)); }

bool say_the_same(const Event& a, const Event& b) {
  const auto content = [](const Event& event) {
    const Json body = Json::parse(event.body);
    ByName<std::string> fields;
    for (const std::string& name : body.names()) {
      if (name != calculation_field) fields[name] = body[name].compact();
    }
    return fields;
  };
  return a.type == b.type && a.subject == b.subject && content(a) == content(b);
}

Timed<Receipt> read_receipt(const Event& event) { return timed<Receipt>(event); }
Timed<Payout> read_payout(const Event& event) { return timed<Payout>(event); }

void apply_cash_event(const Event& event, CashRecords& records) {
  using enum EventType;
  static constexpr PerType<is_cash_event, void(const Event&, CashRecords&)> folds{
      {opening_balances, add_balances},
      {payment, [](const Event& each, CashRecords& all) { all.add(read_receipt(each)); }},
      {reversal, add_reversal},
      {funds, add_to<&CashRecords::fundings>},
      {payout, [](const Event& each, CashRecords& all) { all.add(read_payout(each)); }},
      {payout_return, add_to<&CashRecords::returns>},
      {refund, add_to<&CashRecords::refunds>},
      {refund_return, add_to<&CashRecords::refund_returns>},
      {deferral, add_deferral},
      {hold, add_to<&CashRecords::holds>},
      {waiver, add_to<&CashRecords::waivers>},
      {write_off, add_to<&CashRecords::write_offs>},
      {security, add_security},
      {security_move, add_to<&CashRecords::moves>},
      {member_ruling, add_ruling},
      {force_majeure, add_force_majeure},
      {notice, add_notice},
      {late_receipt, add_late_receipt},
      {forbearance, add_forbearance},
      {extension, add_to<&CashRecords::extensions>},
      {membership, [](const Event& each, CashRecords& all) { append_timed(each, all.memberships[each.subject]); }}};
  records.note_entry(event.position, event.business_time);
  folds.at(type_of(event))(event, records);
}

}  // namespace tuos
