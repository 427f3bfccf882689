#include "tools/app/import/planned_opening.hpp"

#include "events/cash_events.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

const Event* planned_for(Cycle cycle, EventType type, const ImportContext& context) {
  const auto found = std::ranges::find_if(
      context.planned, [&](const Event& event) { return event.subject == cycle.text() && type_of(event) == type; });
  return found == context.planned.end() ? nullptr : &*found;
}

}  // namespace

RunId final_cell(Row& row, const char* column) {
  const auto named_run = RunId::parse(row.cell(column));
  if (!named_run || named_run->kind != RunKind::final)
    return {.period = period_cell(row, column), .kind = RunKind::final, .market = market_cell(row)};
  if (!row.cell("market").empty() && market_cell(row) != named_run->market)
    row.fail("market", fmt::format("{} is a run of the {} market", named_run->text(), name_of(named_run->market)));
  return *named_run;
}

std::optional<Run> opening_lines_of(Cycle cycle, const ImportContext& context) {
  if (const Event* event = planned_for(cycle, EventType::opening_lines, context)) return read_opening(*event);
  for (const RunHeader& header : context.before.run_headers()) {
    if (header.run.order.given && header.run.order.id.cycle() == cycle) return context.before.run(header);
  }
  return std::nullopt;
}

std::optional<OpeningBalances> opening_balances_of(Cycle cycle, const ImportContext& context) {
  CashRecords planned;
  if (const Event* event = planned_for(cycle, EventType::opening_balances, context)) apply_cash_event(*event, planned);
  const CashRecords& records = planned.openings.empty() ? context.before.cash() : planned;
  const OpeningBalances* found = find_in(records.openings, std::optional(cycle));
  return found == nullptr ? std::nullopt : std::optional(*found);
}

}  // namespace tuos
