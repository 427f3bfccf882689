#pragma once

#include "domain/cash_records.hpp"
#include "events/event.hpp"
#include "events/json.hpp"

// The events of cash, security and notices. None has a trading day, and each is about one member or one run.

namespace tuos {

Event to_event(const Receipt& receipt);
Event to_event(const Reversal& reversal, const std::string& member);
Event to_event(const Funding& funding);
Event to_event(const Payout& payout);
Event to_event(const PayoutReturn& returned);
Event to_event(const Refund& refund);
Event to_event(const RefundReturn& returned);
Event to_event(const Hold& hold);
/// `type` is that of a waiver or a write-off.
Event to_event(const Relief& relief, EventType type);
Event to_event(const Deferral& deferral);
Event to_event(const Security& security);
Event to_event(const SecurityMove& move);
Event to_event(const MemberRuling& ruling);
Event to_event(const ForceMajeure& event);
Event to_event(const OpeningBalances& balances);
Event to_event(const Extension& extension);
Event to_event(const Membership& membership);
Event to_event(const Notice& notice);
Event to_event(const LateReceipt& receipt);
Event to_event(const Forbearance& decision);

/// The calculation version that an act was decided under. One that names none is version 1.
int calculation_of(const Event& event);

/// Whether two events say the same, whenever and under whichever versions they were recorded.
bool say_the_same(const Event& a, const Event& b);

/// A notice's body at the latest version, but for its calculation.
Json notice_body(const Notice& notice);

/// As it was issued. One of version 1 gets its cause from its text.
Notice read_notice(const Event& event);

/// A forbearance's body, but for its calculation.
Json forbearance_body(const Forbearance& decision);
Forbearance read_forbearance(const Event& event);

/// The cause that version 1 wrote only in words, in `about`.
Cause cause_in_words(const Notice& notice);

Timed<Receipt> read_receipt(const Event& event);
Timed<Payout> read_payout(const Event& event);

/// Adds what the event says to the records. Needs a cash event.
void apply_cash_event(const Event& event, CashRecords& records);

}  // namespace tuos
