#include "tools/use_cases/billing/runs.hpp"

#include "projections/run_allocation.hpp"
#include "tools/documents/allocation_tables.hpp"
#include "tools/documents/statement_text.hpp"

namespace tuos {

Money payable_on(const Run& run) {
  Money payable;
  for (const Statement& statement : run.statements) payable -= std::min(statement.total(), Money{});
  return payable;
}

Table run_table(const std::vector<Run>& runs) {
  Table table{{"run"},
              {"issued"},
              {"due"},
              {"payout"},
              {"statements", Cells::count},
              {"payable", Cells::decimal},
              {"position", Cells::count},
              {"root"},
              {"reason"}};
  for (const Run& run : runs) {
    table.add({run.order.id.text(), run.order.issued.text(), run.due.text(), run.payout.text(),
               std::to_string(run.statements.size()), payable_on(run).text(), std::to_string(run.order.position),
               run.order.root, run.order.reason});
  }
  return table;
}

Report list_runs(const Snapshot& snapshot, std::optional<Period> period) {
  std::vector<Run> runs;
  for (const RunHeader& header : snapshot.run_headers()) {
    if (!period || header.run.order.id.period == *period) runs.push_back(snapshot.run(header));
  }
  Report report;
  report.data = run_table(runs);
  report.show(report.data.view({"run", "issued", "due", "statements", "payable", "position", "reason"}));
  if (runs.empty()) report.say("No run has been issued.");
  return report;
}

const Statement& statement_of(const Run& run, const std::string& account) {
  const Statement* statement = run.statement(account);
  if (statement == nullptr) {
    throw Refusal("{0} has no statement for {1}; `tuos statement lines {0}` lists its accounts", run.order.id.text(),
                  printable(account));
  }
  return *statement;
}

Report statement_allocation(const Snapshot& snapshot, const RunId& id, const std::string& account) {
  const Run run = snapshot.run(snapshot.run_header(id));
  statement_of(run, account);
  Report report;
  report.data = allocation_table(RunAllocation(snapshot, id).trades_of(account),
                                 snapshot.at(run.order.position).reference().parties, id.period);
  report.show(report.data.view(
                  {"account", "vatable_sales", "zero_rated_ecozone_sales", "vat_on_sales", "withholding_tax_on_sales"}),
              "Sales");
  report.show(report.data.view({"account", "vatable_purchases", "zero_rated_ecozone_purchases", "vat_on_purchases",
                                "withholding_tax_on_purchases"}),
              "Purchases");
  return report;
}

Report statement_lines(const Snapshot& snapshot, const RunId& id, const std::string& account) {
  const Run run = snapshot.run(snapshot.run_header(id));
  Report report;
  report.add(line_table(account.empty() ? run.statements : std::vector{statement_of(run, account)}));
  report.say(fmt::format("{} was issued {} at log position {}, root {}. Payment is due {}.", id.text(),
                         run.order.issued.text(), run.order.position, run.order.root, run.due.text()));
  return report;
}

}  // namespace tuos
