#pragma once

#include "domain/bank_records.hpp"
#include "domain/reference.hpp"
#include "events/event.hpp"

// The events of the bank and of the office's accounts.
namespace tuos {

Event to_event(const BankAccount& account);
Event to_event(const BankLayout& layout);
Event to_event(const AccountCode& code);
Event to_event(const MonthClose& close);
Event to_event(const BankStatement& statement);
Event to_event(const BankEntry& entry);
Event to_event(const BankMatch& match);

BankLayout read_bank_layout(const Event& event);
MonthClose read_month_close(const Event& event);
BankMatch read_bank_match(const Event& event);

/// Needs one of the first four.
void apply_office_event(const Event& event, Reference& reference);
/// Needs one of the last three.
void apply_bank_event(const Event& event, BankRecords& records);

}  // namespace tuos
