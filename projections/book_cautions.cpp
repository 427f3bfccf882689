#include "projections/book_cautions.hpp"

#include "domain/advice.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "projections/bank.hpp"

namespace tuos {
namespace {

/// The day from which it moves money. A run's statements, and a notice, move none by themselves.
Date day_in_books(const Event& event) {
  const EventType type = type_of(event);
  if (type == EventType::payment) return read_receipt(event).received.date();
  const bool posts = traits_of(type).shown != trait::Shown::notices &&
                     traits_of(type).shown != trait::Shown::disputes && type != EventType::statement &&
                     (is_cash_event(type) || is_in<trait::Family::billing>(type));
  return posts ? event.business_time.date() : eternity;
}

bool acts_on_a_default(const Event& event) {
  const EventType type = type_of(event);
  if (type == EventType::security_move) return from_json<Move>(Json::parse(event.body)["move"]) == Move::drawdown;
  if (type != EventType::notice) return type == EventType::write_off;
  const NoticeKind kind = read_notice(event).kind;
  return kind == NoticeKind::default_notice || kind == NoticeKind::suspension;
}

}  // namespace

std::vector<Message> closed_month_cautions(const LogView& before, const std::vector<Event>& pending) {
  const Date closed_to = before.reference().office.closed_to();
  if (closed_to == dawn) return {};
  Date earliest = eternity;
  for (const Event& event : pending) {
    const Position target = type_of(event) == EventType::voiding ? voided_position(event) : 0;
    earliest = std::min(
        earliest,
        day_in_books(target == 0 ? event : before.source().read({.after = target - 1, .up_to = target}).at(0)));
  }
  if (earliest > closed_to) return {};
  return {
      compose("this changes the books from {}, and they are closed to {}. The difference is posted in {} as a "
              "correction, which {} will list",
              earliest.text(), closed_to.text(), calendar_month(closed_to + 1).text(), advice(Op::close_changes))};
}

std::vector<Message> suspense_cautions(const LogView& before, const std::vector<Event>& pending) {
  if (before.reference().office.bank_accounts.empty() || std::ranges::none_of(pending, acts_on_a_default)) return {};
  Money waiting;
  for (const BankStanding::Suspense& each : bank_standing(before, books_of(before)).suspense)
    waiting += each.is_brought_forward ? Money{} : std::max(each.left, Money{});
  if (waiting.zero()) return {};
  return {compose("{} has come in and waits in suspense, so the member may have paid; see {}", pesos(waiting),
                  advice(Op::bank_entries, {{"unmatched"}}))};
}

}  // namespace tuos
