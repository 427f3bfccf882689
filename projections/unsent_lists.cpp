#include "projections/unsent_lists.hpp"

#include "events/control_events.hpp"
#include "projections/bank.hpp"

namespace tuos {

std::vector<UnsentList> unsent_lists(const LogView& now) {
  constexpr int first_calculation = 3;
  const CashRecords& cash = now.cash();
  std::set<Position> returned;
  for (const PayoutReturn& each : cash.returns) returned.insert(each.payout);
  std::set<Position> sent;
  std::vector<UnsentList> lists;
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.calculation < first_calculation || each.sent().zero()) continue;
    if (lists.empty() || lists.back().batch != each.batch) lists.push_back({each.batch, each.run, each.at});
    lists.back().amount += each.sent();
    if (returned.contains(each.event)) sent.insert(each.batch);
  }
  if (lists.empty()) return lists;
  for (const Event& event : now.source().read({.undated = true, .types = {name_of(EventType::list_sent)}})) {
    if (!now.is_voided(event.position)) sent.insert(read_list_sent(event).payout);
  }
  if (!now.reference().office.bank_accounts.empty()) sent.merge(bank_standing(now, books_of(now)).paid_lists);
  std::erase_if(lists, [&](const UnsentList& each) { return sent.contains(each.batch); });
  return lists;
}

}  // namespace tuos
