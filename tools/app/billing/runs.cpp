#include "tools/app/billing/runs.hpp"

#include "projections/run_allocation.hpp"
#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/documents/statement_text.hpp"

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

Report list_runs(const LogView& view, std::optional<Period> period, bool voided) {
  std::vector<Run> runs;
  for (const RunHeader& header : voided ? view.voided_runs() : view.run_headers()) {
    if (!period || header.run.order.id.period == *period) runs.push_back(view.run(header));
  }
  Report report;
  report.data = run_table(runs);
  report.show(report.data.view({"run", "issued", "due", "statements", "payable", "position", "reason"}));
  if (runs.empty())
    report.say(voided                       ? "No run was withdrawn."
               : view.voided_runs().empty() ? "No run has been issued."
                                            : "No run is in force.");
  if (!voided && !view.voided_runs().empty())
    report.advise(advice(Op::runs, {{"withdrawn"}}) + " lists those that were withdrawn.");
  return report;
}

std::vector<const Statement*> statements_of(const Run& run, const Party& wanted) {
  std::vector<const Statement*> found;
  for (const Statement& each : run.statements) {
    if ((wanted.account.empty() || each.account == wanted.account) &&
        (wanted.member.empty() || each.member == wanted.member))
      found.push_back(&each);
  }
  if (found.empty()) {
    const std::string member =
        wanted.member.empty() ? "" : (wanted.account.empty() ? "member " : " of member ") + wanted.member;
    throw Refusal("{} has no statement for {}; {} lists its accounts", run.order.id.text(),
                  printable(wanted.account + member), advice(Op::statement_lines, {{"run", run.order.id.text()}}));
  }
  return found;
}

const Statement& statement_of(const Run& run, const Party& wanted) {
  std::vector<std::string> members;
  const std::vector<const Statement*> found = statements_of(run, wanted);
  for (const Statement* each : found) members.push_back(each->member);
  if (found.size() > 1)
    throw Refusal("{} bills {} to the members {}; choose one with {}", run.order.id.text(), wanted.account,
                  joined(members), input("member"));
  return *found.front();
}

void note_voiding(const LogView& view, const RunId& id, Report& report) {
  if (view.is_voided(view.run_header(id).position))
    report.warnings.emplace_back(id.text() + " was withdrawn, and nothing is payable on it");
}

Report statement_allocation(const LogView& view, const RunId& id, const Party& wanted) {
  const Run run = view.run(view.run_header(id));
  const Party party = statement_of(run, wanted).party();
  Report report;
  note_voiding(view, id, report);
  const LogView then = view.at(run.order.position);
  const RunAllocation allocation(view, id);
  report.data =
      Counterparties(run, then.reference().parties, allocation.days()).allocation_table(allocation.trades_of(party));
  report.show(report.data.view({"account", "vatable_sales", "zero_rated_sales", "zero_rated_ecozone_sales",
                                "vat_on_sales", "withholding_tax_on_sales"}),
              "Sales");
  report.show(report.data.view({"account", "vatable_purchases", "zero_rated_purchases", "zero_rated_ecozone_purchases",
                                "vat_on_purchases", "withholding_tax_on_purchases"}),
              "Purchases");
  return report;
}

Report statement_lines(const LogView& view, const RunId& id, const Party& wanted) {
  const Run run = view.run(view.run_header(id));
  Report report;
  note_voiding(view, id, report);
  std::vector<Statement> chosen;
  for (const Statement* each : statements_of(run, wanted)) chosen.push_back(*each);
  report.add(line_table(chosen));
  for (const Statement& each : chosen) {
    if (run.statements_of(each.account).size() > 1)
      report.say(fmt::format("{} is for {} as held by {}.", each.number, each.account, each.member));
  }
  if (run.order.given) {
    report.announce(fmt::format("{} is opening history, as event {} gave it: it was not computed here.", id.text(),
                                run.order.position));
    return report;
  }
  report.say(fmt::format("{} was issued {} at log position {}, root {}. Payment is due {}.", id.text(),
                         run.order.issued.text(), run.order.position, run.order.root, run.due.text()));
  return report;
}

}  // namespace tuos
