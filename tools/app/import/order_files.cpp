// Our own files of what the operator and the regulator declare.

#include "events/reference_events.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Fact intervention_fact(Row& row) {
  const std::string area(row.id("area"));
  Fact fact = order_fact(
      Intervention{std::string(row.id("intervention")), market_area(area).value_or(area), intervals_cells(row)},
      &Orders::interventions);
  fact.check = [area](const ImportContext& context) -> std::optional<Fault> {
    if (market_area(area) || context.reference.parties.knows_island(area)) return std::nullopt;
    return Fault{"area", in_quotes(area) + " is not SYSTEM, a region, or an island in an Islands file"};
  };
  return fact;
}

Fact pricing_error_fact(Row& row) {
  return order_fact(PricingError{std::string(row.id("pricing_error")), intervals_cells(row), row.text("reason")},
                    &Orders::pricing_errors);
}

Fact other_charge_fact(Row& row) {
  const std::string counterparty(row.optional_id("counterparty"));
  const OtherCharge charge{std::string(row.id("charge")),
                           std::string(row.id("account")),
                           counterparty.empty() ? operator_account : counterparty,
                           row.day("day"),
                           row.number("amount", largest_amount),
                           row.text("reason")};
  if (charge.account == charge.counterparty) row.fail("counterparty", "it is the account itself");
  Fact fact = record_fact(charge, [id = charge.id](const LogView& before) {
    const auto* held = before.reference().orders.other_charges.find(id);
    return held == nullptr ? nullptr : &held->value;
  });
  fact.check = [charge](const ImportContext& context) -> std::optional<Fault> {
    for (const auto& [column, account] :
         {std::pair("account", charge.account), {"counterparty", charge.counterparty}}) {
      if (account == operator_account) continue;
      if (auto fault = check_account(account, column, charge.day, context.reference.parties)) return fault;
    }
    return std::nullopt;
  };
  return fact;
}

void stage_ordered_price(Row& row, StagedRows& rows) {
  const std::string_view node = row.id("node");
  const IntervalRange range = intervals_cells(row);
  const Price price = row.number("ordered_price", largest_price);
  for (Date day = range.first.day; row.ok() && day <= range.last.day; ++day) {
    for_each_slot(range.slots_on(day), [&](int slot) { rows.add(row.line(), {node}, {day, slot}, {price.units}); });
  }
}

std::optional<Fault> resolve_ordered_price(DayRoute& route, const DayContext& context) {
  return check_priced(route.labels[0], "node", context);
}

}  // namespace

std::vector<FileKind> order_file_kinds() {
  return {{.name = "interventions",
           .columns = {"intervention", "area", "first_interval_end", "last_interval_end"},
           .open = fact_per_row<intervention_fact>},
          {.name = "pricing-errors",
           .columns = {"pricing_error", "first_interval_end", "last_interval_end", "reason"},
           .open = fact_per_row<pricing_error_fact>},
          {.name = "other-charges",
           .columns = {"charge", "account", "day", "amount", "reason", "counterparty"},
           .required = 5,
           .open = fact_per_row<other_charge_fact>},
          {.name = "ordered-prices",
           .columns = {"node", "first_interval_end", "last_interval_end", "ordered_price"},
           .open = values_per_row<stage_ordered_price>,
           .series = EventType::ordered_prices,
           .resolve = resolve_ordered_price}};
}

}  // namespace tuos
