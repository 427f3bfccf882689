#include "tools/io/documents/statement_text.hpp"

#include <fmt/core.h>

#include "tools/io/documents/statement_document.hpp"

namespace tuos {
namespace {

std::string title(RunKind kind) {
  constexpr std::array titles{"Preliminary statement (WESM Rules 3.14.4)", "Final statement (WESM Rules 3.14.5)",
                              "Adjustment to the final statement (WESM Rules 3.14.9)"};
  return titles.at(static_cast<std::size_t>(kind));
}

Table adjustment_table(const Statement& statement, const std::vector<Reconciled>& lines) {
  Table table{
      {"charge"}, {"billed", Cells::decimal}, {"now", Cells::decimal}, {"difference", Cells::decimal}, {"note"}};
  for (const Reconciled& each : lines) {
    table.add({name_of(each.charge), each.billed_before.text(), each.now().text(), each.line.amount.text(),
               memo_text(each.charge)});
  }
  if (const Line* interest = find_in(statement.lines, Charge::interest))
    table.add({"interest", "", "", interest->amount.text(), ""});
  table.add({"total", "", "", statement.total().text(), ""});
  return table;
}

std::string bottom_line(const Run& run, const Statement& statement) {
  const auto [label, figure, remark] = amount_due(run, statement);
  return statement.total().zero() ? label + "." : fmt::format("{} {} {}.", label, figure, remark);
}

}  // namespace

Table line_table(const std::vector<Statement>& statements) {
  Table table{{"statement"}, {"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}, {"note"}};
  for (const Statement& statement : statements) {
    for (const auto& [charge, line] : statement.lines) {
      table.add({statement.number, statement.account, name_of(charge), quantity_text(charge, line.mwh),
                 line.amount.text(), memo_text(charge)});
    }
    table.add({statement.number, statement.account, "total", "", statement.total().text(), ""});
  }
  return table;
}

Table reconciliation_table(const std::vector<Reconciled>& lines) {
  Table table{{"charge"},
              {"exact_sum", Cells::decimal},
              {"rounded", Cells::decimal},
              {"closing", Cells::decimal},
              {"billed_before", Cells::decimal},
              {"amount", Cells::decimal}};
  for (const Reconciled& each : lines) {
    table.add({name_of(each.charge), each.exact.text(), each.rounded.text(), each.closing.text(),
               each.billed_before.text(), each.line.amount.text()});
  }
  return table;
}

Table interest_table(const Run& run, const Statement& statement, const InterestWorkings& workings) {
  Table table{{"base", Cells::decimal},
              {"rate_percent", Cells::decimal},
              {"days", Cells::count},
              {"year_days", Cells::count},
              {"amount", Cells::decimal}};
  if (const Line* line = find_in(statement.lines, Charge::interest); line != nullptr && run.interest) {
    const InterestTerms& terms = *run.interest;
    table.add({workings.base.text(), terms.rate.text(), std::to_string(terms.days), std::to_string(terms.year_days),
               (line->amount - workings.corrected()).text()});
  }
  return table;
}

Table correction_table(const InterestWorkings& workings) {
  Table table{{"run"},
              {"base", Cells::decimal},
              {"rate_percent", Cells::decimal},
              {"days", Cells::count},
              {"year_days", Cells::count},
              {"amount", Cells::decimal}};
  for (const auto& [run, base, terms, amount] : workings.corrections) {
    table.add({run.text(), base.text(), terms.rate.text(), std::to_string(terms.days), std::to_string(terms.year_days),
               amount.text()});
  }
  return table;
}

std::string statement_text(const Run& run, const Statement& statement, const std::vector<Reconciled>& lines,
                           DateRange allocated) {
  const RunOrder& order = run.order;
  const Period period = order.id.period;
  std::string page = "Wholesale Electricity Spot Market\n" + title(order.id.kind) + "\n\n";
  const auto field = [&](std::string_view name, const std::string& value) {
    if (!value.empty()) page += fmt::format("{:<16}{}\n", name, printable(value));
  };
  field("Statement", statement.number);
  field("Account", statement.account + ", " + statement.name);
  field("Member", statement.member);
  field("Billing period",
        fmt::format("{}, {} to {}", period.text(), period.first_day().text(), period.last_day().text()));
  field("Run", order.id.text());
  field("Issued", order.issued.text());
  field("Reason", order.reason);
  const Table table = order.id.kind == RunKind::adjustment
                          ? adjustment_table(statement, lines)
                          : line_table({statement}).view({"charge", "mwh", "amount", "note"});
  page += "\n" + table.aligned() + "\n" + bottom_line(run, statement) + "\n";
  page += "Amounts are in pesos; a positive amount is paid to you. Times are Philippine Standard Time.\n\n";
  field("Rulebook", fmt::format("{}, calculation version {}", run.rulebook, order.calculation));
  if (allocated.from < period.first_day()) field("Releases", "Taxed by the allocation of the period that was held");
  field("Log position", std::to_string(order.position));
  field("Log root", order.root);
  return page;
}

}  // namespace tuos
