#include "events/control_events.hpp"
#include "projections/treasury.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/cash/payment_files.hpp"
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
  Table refunds{{"payment_file", Cells::count}, {"reference"}, {"member"}, {"value_date"}, {"amount", Cells::decimal}};
  if (look.now.reference().office.payees(look.today())) {
    for (const CashItem& each : cash_items(books_of(look.now))) {
      if (each.kind == ItemKind::refund)
        refunds.add(
            {std::to_string(each.batch), each.reference, each.member, each.at.date().text(), (-each.amount).text()});
    }
  }
  if (!refunds.empty()) reply.report.show(std::move(refunds), "Refunds");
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
  const std::optional<PaymentFile> file = payment_file_of(look.now, batch);
  Money total;
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.batch != batch) continue;
    const auto returned = std::ranges::find(cash.returns, each.event, &PayoutReturn::payout);
    if (returned == cash.returns.end()) {
      total += each.sent();
    } else {
      history.add(event_in(look.now, returned->event),
                  fmt::format("The bank returned {} for {}{}", pesos(returned->amount), each.member,
                              file ? "" : ", which is left out of the list"));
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
      is_unsent ? "To be sent to the bank" : "The bank has this list", pesos(file ? file->control_total() : total),
      "to " + counted(reply.report.data.rows().size(), "payee") + (is_unsent ? "" : "; a download is only a copy")};
  if (file) reply.facts = {{"File", file->id}, {"Paid from", file->from.number}};
  reply.report.show(file ? reply.report.data.view({"reference", "member", "amount", "payee", "bank", "bank_account"})
                         : reply.report.data,
                    "The payment list");
  history.show_in(reply.report);
  if (file) reply.links.push_back({"Download as pain.001", "/payout/file", {{"batch", batch}}});
  if (is_unsent) reply.links.push_back({"Record that the bank has it", "/payout/sent", which});
  reply.links.push_back({"Record a return", "/payout/returned"});
  reply.links.push_back({"Withdraw it", "/withdraw", {{"batch", batch}}});
  reply.links.push_back({"Period " + run.period.text(), "/period", {{"period", run.period.text()}}});
  return reply;
}

}  // namespace tuos
