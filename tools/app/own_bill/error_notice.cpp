#include "tools/app/own_bill/error_notice.hpp"

#include "billing/statements/dispute.hpp"
#include "billing/statements/timetable.hpp"

namespace tuos {

NoticeTerms::NoticeTerms(Period period, RunKind kind, std::optional<Date> came, const Rulebook& rules)
    : statement(kind), received(came.value_or(period.last_day() + 1)), receipt_is_known(came.has_value()) {
  last_day = kind == RunKind::preliminary ? timetable(period, rules).corrections
                                          : notice_window({.order = {.issued = Moment::of(received)}}, rules).last_day;
}

std::string NoticeTerms::clause() const {
  return statement == RunKind::preliminary ? "WESM Rules 3.14.4.3" : "WESM Rules 3.14.5.3";
}

std::string NoticeTerms::deadline(Date today) const {
  if (statement == RunKind::preliminary) {
    return fmt::format(
        "A notice of error in the preliminary is due as soon as practicable ({}). A correction that needs another "
        "party {} reach the operator by {} to be in the final (3.14.4.4).",
        clause(), today > last_day ? "had to" : "must", last_day.text());
  }
  return fmt::format("A notice of error in the {} {} due by {}, counting from {} {} ({}).", name_of(statement),
                     today > last_day ? "was" : "is", last_day.text(),
                     receipt_is_known ? "its receipt on" : "the earliest day that it can have come,", received.text(),
                     clause());
}

Table difference_table(const Comparison& comparison, const std::string& account) {
  std::vector<TableColumn> columns{{"account"}, {"charge"}};
  for (const char* name : {"ours", "theirs", "difference", "quantity", "price", "unexplained"})
    columns.push_back({name, Cells::decimal});
  Table table(std::move(columns));
  for (const ComparedLine& each : comparison.lines) {
    if (!each.differs || (!account.empty() && each.account != account)) continue;
    const auto& [quantity, price, unexplained] = each.causes;
    table.add({each.account, name_of(each.charge) + (is_memo(each.charge) ? " (memo)" : ""), each.ours.text(),
               each.theirs.text(), each.causes.whole().text(), quantity.text(), price.text(), unexplained.text()});
  }
  return table;
}

Table worst_table(const Comparison& comparison, const std::string& account) {
  std::vector<TableColumn> columns{{"account"}, {"charge"}, {"when"}, {"node"}};
  for (const char* name : {"our_mwh", "their_mwh", "our_price", "their_price", "difference"})
    columns.push_back({name, Cells::decimal});
  Table table(std::move(columns));
  for (const ComparedCell& each : comparison.worst) {
    if (!account.empty() && each.account != account) continue;
    const StatedCell& cell = each.figures;
    const auto mwh = [&](Energy energy, bool known) {
      return known && has_quantity(each.charge)
                 ? format_decimal(divide_half_even(energy.units, 1000), Energy::decimals - 3)
                 : "";
    };
    const auto price = [&](Exact amount, Energy energy) {
      return energy.zero() || !has_quantity(each.charge)
                 ? ""
                 : format_decimal(divide_half_even(amount.units, energy.units), Price::decimals);
    };
    table.add({each.account, name_of(each.charge),
               cell.time.span == StatedTime::Span::day ? cell.time.end.day.text() : cell.time.end.text(), each.node,
               mwh(cell.ours.mwh, true), mwh(cell.theirs.mwh, cell.has_mwh), price(cell.ours.amount, cell.ours.mwh),
               cell.price ? cell.price->text() : price(cell.valued, cell.theirs.mwh),
               round_to_centavo(each.causes.whole()).text()});
  }
  return table;
}

Document error_notice(const Comparison& comparison, const std::string& account, const std::string& name, Period period,
                      const NoticeTerms& terms, Date today) {
  Money net;
  for (const ComparedLine& each : comparison.lines) {
    if (each.differs && each.account == account && !is_memo(each.charge)) net += each.causes.whole();
  }
  Document document{.title = "Notice of error (draft)",
                    .clause = terms.clause(),
                    .reference = account + " " + period.text(),
                    .fields = {{"To", "The Market Operator"},
                               {"From", name == account ? account : account + ", " + name},
                               {"Statement", fmt::format("The {} for the billing period {}", name_of(terms.statement),
                                                         period.text())},
                               {"Received", terms.receipt_is_known ? terms.received.text() : ""},
                               {"Drafted", today.text()},
                               {"Send by", terms.last_day.text()}}};
  Report& body = document.body;
  body.say(
      fmt::format("We believe that this statement contains an error or discrepancy, and ask you to review it. By our "
                  "figures it should be {} {} our favour, before any tax on that.",
                  pesos(std::max(net, -net)), net.negative() ? "less in" : "more in"));
  body.show(difference_table(comparison, account)
                .view({"charge", "ours", "theirs", "difference", "quantity", "price", "unexplained"}),
            "The lines that differ, in pesos; a positive amount is paid to us");
  const Table worst = worst_table(comparison, account)
                          .view({"charge", "when", "our_mwh", "their_mwh", "our_price", "their_price", "difference"});
  if (!worst.empty()) body.show(worst.slice(0, 10), "Where they differ most, up to ten rows");
  body.say(terms.deadline(today));
  body.say("Name, position, signature and date:");
  return document;
}

}  // namespace tuos
