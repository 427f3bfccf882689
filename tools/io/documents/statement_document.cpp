#include "tools/io/documents/statement_document.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

std::string without_trailing_zeros(std::string decimal) {
  decimal.erase(decimal.find_last_not_of('0') + 1);
  if (decimal.ends_with('.')) decimal.pop_back();
  return decimal;
}

Table cover_summary(const Statement& statement) {
  using Section = charge_trait::Section;
  const std::map<Section, const char*> groups{{Section::trading, "Trading"},
                                              {Section::fee, "Market fee"},
                                              {Section::interest, "Interest"},
                                              {Section::tax, "Tax"}};
  std::map<Section, Money> sums;
  for (const auto& [charge, line] : statement.lines) {
    if (!is_memo(charge)) sums[traits_of(charge).section] += line.amount;
  }
  std::vector<TableColumn> columns;
  std::vector<std::string> row;
  for (const auto& [group, sum] : sums) {
    columns.push_back({groups.at(group), Cells::decimal});
    row.push_back(sum.text());
  }
  columns.push_back({"Total", Cells::decimal});
  row.push_back(statement.total().text());
  Table table(columns);
  table.add(row);
  return table;
}

Table charges(const Statement& statement) {
  constexpr int shown_decimals = 3;
  Table table{{"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}};
  const auto add_lines = [&](bool memos) {
    for (const auto& [charge, line] : statement.lines) {
      if (is_memo(charge) != memos) continue;
      const Wide kwh = divide_half_even(line.mwh.units, power_of_ten(Energy::decimals - shown_decimals));
      table.add(
          {charge_title(charge), has_quantity(charge) ? format_decimal(kwh, shown_decimals) : "", line.amount.text()});
    }
  };
  add_lines(false);
  table.add({"Total", "", statement.total().text()});
  add_lines(true);
  return table;
}

Table adjusted_charges(const Statement& statement, const std::vector<Reconciled>& lines) {
  Table table{{"charge"}, {"billed", Cells::decimal}, {"now", Cells::decimal}, {"difference", Cells::decimal}};
  const auto add_lines = [&](bool memos) {
    for (const Reconciled& each : lines) {
      if (is_memo(each.charge) != memos) continue;
      table.add({charge_title(each.charge), each.billed_before.text(), each.now().text(), each.line.amount.text()});
    }
  };
  add_lines(false);
  if (const Line* interest = find_in(statement.lines, Charge::interest)) {
    table.add({charge_title(Charge::interest), "", "", interest->amount.text()});
  }
  table.add({"Total", "", "", statement.total().text()});
  add_lines(true);
  return table;
}

Table tax_bases(const Trades& sum) {
  Table table{{"on"},
              {"Vatable", Cells::decimal},
              {"Free of VAT", Cells::decimal},
              {"VAT", Cells::decimal},
              {"withholding_tax", Cells::decimal}};
  for (const auto& [name, side] : {std::pair("Sales", sum.sales), {"Purchases", sum.purchases}}) {
    if (side == Trade{}) continue;
    table.add({name, side.vatable.text(), side.free_of_vat().text(), side.vat.text(), side.withholding_tax.text()});
  }
  return table;
}

/// A party's trading lines by day, before tax.
Chart daily_amounts(const Party& party, const std::vector<DayResult>& days) {
  Chart chart{.title = "Trading amounts by day, before tax", .bars = true, .series = {{"amount"}}};
  for (const DayResult& day : days) {
    Exact sum;
    for (auto each = day.amounts.lower_bound({party}); each != day.amounts.end() && each->first.party() == party;
         ++each) {
      if (is_trading(each->first.charge)) sum += in_pesos(each->first.charge, each->second.amount);
    }
    chart.labels.push_back(short_date(day.day));
    chart.series.front().values.emplace_back(round_to_centavo(sum).units);
  }
  return chart;
}

}  // namespace

std::string short_date(Date day) {
  constexpr auto months = name_list("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");
  return fmt::format("{} {}", day.day_of_month(), months.at(day.month() - 1));
}

Document::Headline amount_due(const Run& run, const Statement& statement) {
  const std::string you = run.order.id.kind == RunKind::preliminary ? "If the final is the same, you" : "You";
  const Money total = statement.total();
  if (total.negative()) return {you + " pay", pesos(-total), "by " + run.due.text()};
  if (total.positive()) return {you + " are paid", pesos(total), "on " + run.payout.text()};
  return {"Nothing is payable", pesos(total), ""};
}

Document statement_document(const Run& run, const Statement& statement, const std::vector<Reconciled>& lines,
                            const Trades& traded, const std::vector<DayResult>& days,
                            const InterestWorkings& interest) {
  constexpr std::array titles{"Preliminary statement", "Final statement", "Adjustment to the final statement"};
  constexpr std::array clauses{"WESM Rules 3.14.4", "WESM Rules 3.14.5", "WESM Rules 3.14.9"};
  const RunOrder& order = run.order;
  const Period period = order.id.period;
  const bool adjusts = order.id.kind == RunKind::adjustment;
  Document document{
      .title = titles.at(static_cast<std::size_t>(order.id.kind)),
      .clause = clauses.at(static_cast<std::size_t>(order.id.kind)),
      .reference = statement.number,
      .fields = {{"To", statement.name},
                 {"Account",
                  statement.account + (statement.member == statement.account ? "" : ", of member " + statement.member)},
                 {"Statement", statement.number},
                 {"Billing period",
                  fmt::format("{}, from {} to {}", period.text(), period.first_day().text(), period.last_day().text())},
                 {"Issued", order.issued.text() + ", in run " + order.id.text()},
                 {"Reason", order.reason}},
      .headline = amount_due(run, statement),
      .provenance = {{"Rulebook", fmt::format("{}, calculation version {}", run.rulebook, order.calculation)},
                     {"Log position", std::to_string(order.position)},
                     {"Log root", order.root}}};
  if (order.id.market == Market::reserve) document.fields.emplace_back("Market", "Reserve");
  Report& body = document.body;
  body.show(cover_summary(statement), "Summary");
  body.show(adjusts ? adjusted_charges(statement, lines) : charges(statement), "Charges");
  if (run.interest && statement.lines.contains(Charge::interest)) {
    body.say(fmt::format("Interest is on {} at {}% a year for {} days of {} (WESM Rules 3.14.9.1(b)).",
                         pesos(interest.base), without_trailing_zeros(run.interest->rate.text()), run.interest->days,
                         run.interest->year_days));
  }
  for (const InterestCorrection& each : interest.corrections) {
    body.say(fmt::format("Interest includes {}, which takes back what {} charged on held money.", pesos(each.amount),
                         each.run.text()));
  }
  body.show(tax_bases(traded), adjusts ? "Change in the tax on trading" : "Tax on trading");
  Chart chart = daily_amounts(statement.party(), days);
  if (adjusts) chart.title += ", as now settled";
  body.draw(std::move(chart));
  body.say("Amounts are in pesos, and a positive amount is paid to you. Times are Philippine Standard Time.");
  return document;
}

}  // namespace tuos
