#include "events/control_events.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/overview/overview.hpp"

namespace tuos {

Reply payout_list(const Look& look) {
  struct Sum {
    const Timed<Payout>* first = nullptr;
    std::size_t payees = 0;
    Money sent;
  };
  std::map<Position, Sum, std::greater<>> batches;
  for (const Timed<Payout>& each : look.now.cash().payouts) {
    Sum& sum = batches[each.batch];
    sum = {&each, sum.payees + (each.sent().positive() ? 1 : 0), sum.sent + each.sent()};
  }
  const std::vector<UnsentList> unsent = unsent_lists(look.now);
  Table table{{"payout", Cells::count},   {"run"},  {"value_date"}, {"payees", Cells::count},
              {"amount", Cells::decimal}, {"state"}};
  for (const auto& [batch, sum] : batches) {
    table.add({std::to_string(batch), sum.first->run.text(), sum.first->at.date().text(), std::to_string(sum.payees),
               sum.sent.text(),
               std::ranges::count(unsent, batch, &UnsentList::batch) > 0 ? "to be sent to the bank"
               : sum.sent.zero()                                         ? "set off"
                                                                         : "with the bank"});
  }
  Reply reply = listing(std::move(table), "Nothing has been paid out.");
  reply.links = {{"Pay out", "/payout"}, {"All payments", "/ledger/payments"}};
  return reply;
}

Reply payout_page(const Look& look, const RunId& run, Position batch) {
  const CashRecords& cash = look.now.cash();
  Reply reply;
  const Report list = reprint_payment_list(look.now, run, batch, "");
  reply.report.data = list.data;
  reply.report.notice = list.notice;
  History history;
  history.add(event_in(look.now, batch), "Paid out");
  Money total;
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.batch != batch) continue;
    const auto returned = std::ranges::find(cash.returns, each.event, &PayoutReturn::payout);
    if (returned == cash.returns.end()) {
      total += each.sent();
    } else {
      history.add(event_in(look.now, returned->event),
                  fmt::format("The bank returned {} for {}, which is left out of the list", pesos(returned->amount),
                              each.member));
    }
  }
  for (const Event& event :
       look.now.source().read({.after = batch, .undated = true, .types = {name_of(EventType::list_sent)}})) {
    if (!look.now.is_voided(event.position) && read_list_sent(event).payout == batch)
      history.add(event, "The list was sent to the bank");
  }
  const bool is_unsent = std::ranges::count(unsent_lists(look.now), batch, &UnsentList::batch) > 0;
  const std::vector<Input> which{{"run", run.text()}, {"payout", batch}};
  reply.title = fmt::format("Payout {} on {}", batch, run.text());
  reply.headline = {
      is_unsent ? "To be sent to the bank" : "The bank has this list", pesos(total),
      "to " + counted(reply.report.data.rows().size(), "payee") + (is_unsent ? "" : "; a download is only a copy")};
  reply.report.show(reply.report.data, "The payment list");
  history.show_in(reply.report);
  if (is_unsent) reply.links.push_back({"Record that the bank has it", "/payout/sent", which});
  reply.links.push_back({"Record a return", "/payout/returned"});
  reply.links.push_back({"Withdraw it", "/withdraw", {{"batch", batch}}});
  reply.links.push_back({"Period " + run.period.text(), "/period", {{"period", run.period.text()}}});
  return reply;
}

}  // namespace tuos
