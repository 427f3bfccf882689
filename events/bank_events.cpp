#include "events/bank_events.hpp"

#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, BankAccount& account) {
  field("bank_account", account.number);
  field("holder", account.holder);
  field("bank", account.bank);
  field("name", account.name);
  field("use", account.use);
  field("from", account.days.from, dawn);
  field("to", account.days.to, eternity);
}

void fields(auto& field, BankLayout& layout) {
  field("layout_of", layout.id);
  layout.headings.resize(all_names<BankColumn>.size());
  for (std::size_t i = 1; i < layout.headings.size(); ++i) field(all_names<BankColumn>.at(i), layout.headings[i]);
  field("date_order", layout.date_order);
}

void fields(auto& field, AccountCode& code) {
  field("ledger_account", code.id);
  field("code", code.code);
}

void fields(auto& field, MonthClose& close) {
  field("month", close.month);
  field("from", close.from, dawn);
  field("sha256", close.sha256);
}

void fields(auto& field, BankStatement& statement) {
  field("account", statement.account);
  field("statement", statement.id);
  field("number", statement.number);
  field("from", statement.days.from);
  field("to", statement.days.to);
  field("opening", statement.opening);
  field("closing", statement.closing);
  field("entries", statement.entries);
}

void fields(auto& field, BankEntry& entry) {
  field("entry", entry.key);
  field("account", entry.account);
  Date day = entry.booked.date();
  std::optional<int> second = entry.is_timed ? std::optional(entry.booked.second_of_day()) : std::nullopt;
  field("booked", day);
  field("second", second);
  if (const Moment booked = Moment::of(day, second.value_or(0));
      booked != entry.booked || second.has_value() != entry.is_timed)
    std::tie(entry.booked, entry.is_timed) = std::pair(booked, second.has_value());
  field("amount", entry.amount);
  field("reference", entry.reference);
  field("text", entry.text);
  field("party", entry.party);
  field("party_accounts", entry.party_accounts);
  field("code", entry.code);
  field("reversal", entry.is_reversal);
}

void fields(auto& field, BankMatch& match) {
  field("entry", match.entry);
  field("as", match.as);
  field("amount", match.amount);
  field("record", match.record);
  field("made_it", match.made_it);
  field("grounds", match.grounds);
}

namespace {

template <class Record>
Timed<Record> placed(Record record, const Event& event) {
  return {std::move(record), event.position, event.batch, event.business_time, event.reason};
}

}  // namespace

Event to_event(const BankAccount& account) { return event_for(EventType::bank_account, account.holder, account); }
Event to_event(const BankLayout& layout) { return event_for(EventType::bank_layout, layout.id, layout); }
Event to_event(const AccountCode& code) { return event_for(EventType::account_code, code.id, code); }
Event to_event(const MonthClose& close) { return event_for(EventType::month_close, close.month.text(), close); }
Event to_event(const BankStatement& statement) {
  return event_for(EventType::bank_statement, statement.account, statement);
}
Event to_event(const BankEntry& entry) { return event_for(EventType::bank_entry, entry.account, entry); }
Event to_event(const BankMatch& match) { return event_for(EventType::bank_match, match.entry, match); }

BankLayout read_bank_layout(const Event& event) { return from_body<BankLayout>(event.body); }
MonthClose read_month_close(const Event& event) { return from_body<MonthClose>(event.body); }

BankMatch read_bank_match(const Event& event) {
  auto match = from_body<BankMatch>(event.body);
  if (match.as == MatchedAs::record && match.record == 0) match.record = event.position - 1;
  return match;
}

void apply_office_event(const Event& event, Reference& reference) {
  OfficeRecords& office = reference.office;
  const EventType type = type_of(event);
  if (type == EventType::bank_account) {
    const auto account = from_body<BankAccount>(event.body);
    office.bank_accounts[squeezed(account.number)] = {account, event.position};
  } else if (type == EventType::bank_layout) {
    office.layouts[event.subject] = {read_bank_layout(event), event.position};
  } else if (type == EventType::account_code) {
    office.codes[event.subject] = {from_body<AccountCode>(event.body), event.position};
  } else {
    const MonthClose close = read_month_close(event);
    office.closes[close.month] = {close, event.position};
  }
}

void apply_bank_event(const Event& event, BankRecords& records) {
  const EventType type = type_of(event);
  if (type == EventType::bank_statement) {
    records.statements.push_back(placed(from_body<BankStatement>(event.body), event));
  } else if (type == EventType::bank_entry) {
    records.entries.push_back(placed(from_body<BankEntry>(event.body), event));
  } else {
    records.matches.push_back(placed(read_bank_match(event), event));
  }
}

}  // namespace tuos
