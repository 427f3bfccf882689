#include "tools/app/data/voiding_consequences.hpp"

#include <algorithm>

#include "billing/cash/payout.hpp"
#include "events/cash_events.hpp"
#include "projections/holdings.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

/// The payouts of a period from a position on, as "event 7" or "events 7 to 9, 12".
std::string payout_events(const CashRecords& cash, Cycle cycle, Position since) {
  std::map<Position, std::pair<Position, Position>> batches;
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.run.cycle() == cycle && each.event > since)
      batches.try_emplace(each.batch, each.event, each.event).first->second.second = each.event;
  }
  std::vector<std::string> ranges;
  for (const auto& [batch, range] : batches)
    ranges.push_back(range.first == range.second ? fmt::format("event {}", range.first)
                                                 : fmt::format("events {} to {}", range.first, range.second));
  return ranges.empty() ? "its payouts" : "the payout of " + joined(ranges);
}

Money owed_back_by(const Ledger& ledger, const std::string& member) {
  Money total;
  for (const Debt& debt : ledger.debts(member)) total += debt.owed_back() ? debt.unpaid() : Money{};
  return total;
}

void list_money(const Books& before, const Books& after, Position since, Moment at, std::vector<Message>& found) {
  const Ledger was = Ledger::as_known(before, at);
  const Ledger is = Ledger::as_known(after, at);
  const std::map<Cycle, Money> short_before = overdrawn_pools(was);
  for (const auto& [cycle, lacking] : overdrawn_pools(is)) {
    if (lacking <= value_in(short_before, cycle)) continue;
    found.push_back(
        compose("{} rested on it, so {} has paid out {} more than it holds. Enter what really came in; or withdraw "
                "a payout that never left; or cover it with {}.",
                payout_events(after.cash, cycle, since), cycle.text(), pesos(lacking), advice(Op::funds)));
  }
  for (const std::string& member : after.members(eternity)) {
    if (const Money back = owed_back_by(is, member); back > owed_back_by(was, member))
      found.push_back(
          compose("{} was paid on it, and now owes back {}; see {}", member, pesos(back), advice(Op::ledger_history)));
  }
}

void list_notices_void(const Books& before, const Books& after, Moment at, std::vector<Message>& found) {
  if (after.cash.notices.empty()) return;
  const NoticeRequest request = NoticeRequest::without_estimate(after.known_until(at));
  const std::vector<Timed<Notice>> open = notices_due(after, request);
  for (const Timed<Notice>& each : notices_due(before, request)) {
    const auto among = [&](const auto& notices) {
      return std::ranges::count(notices, each.event, &Timed<Notice>::event) > 0;
    };
    if (among(value_in(after.cash.notices, each.member)) && !among(open)) {
      found.push_back(
          compose("the {} notice to {}, event {}, rested on it and asks nothing any more. Tell the member, or "
                  "withdraw it if it was never sent.",
                  name_of(each.kind), each.member, each.event));
    }
  }
}

}  // namespace

std::vector<Message> consequences_of_voiding(const LogView& before, const LogView& after,
                                             const std::vector<Event>& voided, Moment at) {
  const auto of_the_books = [](const Event& each) {
    return type_of(each) == EventType::run || is_cash_event(type_of(each));
  };
  std::vector<Message> found = releases_left_standing(before, after, voided);
  if (std::ranges::none_of(voided, of_the_books)) return found;
  try {
    const Books was = books_of(before);
    const Books is = books_of(after);
    list_money(was, is, voided.front().position, at, found);
    list_notices_void(was, is, at, found);
  } catch (const Refusal& refusal) {
    found.push_back("the books cannot be drawn up until this is mended: " + refusal.message());
  }
  return found;
}

}  // namespace tuos
