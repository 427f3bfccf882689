// Our own files for the register and the rulebook.

#include "domain/errors.hpp"
#include "events/reference_events.hpp"
#include "tools/import/file_kind.hpp"
#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

Fact account_fact(Row& row) {
  Account account{.id = std::string(account_cell(row, "account")),
                  .name = row.text("name"),
                  .category = row.choice<Category>("category"),
                  .member = std::string(row.cell("member").empty() ? row.cell("account") : account_cell(row, "member")),
                  .withholding_agent = row.yes("withholding_agent"),
                  .tax_holiday = row.yes("tax_holiday"),
                  .non_vatable = row.yes("non_vatable"),
                  .zero_rated = row.yes("zero_rated"),
                  .from = row.day_or("from", dawn)};
  return {
      .event = to_event(account), .days = {account.from, account.from}, .compare = [account](const Reference& before) {
        return compare_with(before.parties.account_entry(account.id, account.from), account);
      }};
}

Fact node_fact(Row& row) {
  const NodeEntry entry{
      .node = {.id = std::string(row.id("node")),
               .account = std::string(row.id("account")),
               .kind = row.choice<NodeKind>("kind"),
               .region = row.cell("region").empty() ? std::nullopt : std::optional(region_cell(row, "region")),
               .embedded_generation = row.yes("embedded_generation"),
               .zone = std::string(row.optional_id("zone")),
               .meter = std::string(row.optional_id("meter"))},
      .days = row.days()};
  const auto compare = [entry](const Reference& before) {
    const std::vector<const Node*> held = before.parties.entries_over(entry.node.id, entry.days);
    const auto differs = [&](const Node* node) { return node != nullptr && *node != entry.node; };
    if (std::any_of(held.begin(), held.end(), differs)) return Tally{.corrected = 1};
    return Tally::of(std::find(held.begin(), held.end(), nullptr) == held.end(), true);
  };
  const auto check = [account = entry.node.account](const Reference& after) {
    return check_account(account, "account", eternity, after.parties);
  };
  return {.event = to_event(entry), .days = entry.days, .compare = compare, .check = check};
}

Fact parameter_fact(Row& row) {
  Setting setting{.parameter = row.choice<Parameter>("parameter"), .from = row.day_or("from", dawn)};
  try {
    const CheckedValue value = row.ok() ? check_value(setting.parameter, row.plain("value")) : CheckedValue{};
    setting.value = value.text;
    if (value.rounded) row.note_rounded();
  } catch (const Refusal& refusal) {
    row.fail("value", in_quotes(row.cell("value")) + " " + refusal.what());
  }
  return {
      .event = to_event(setting), .days = {setting.from, setting.from}, .compare = [setting](const Reference& before) {
        return compare_with(before.rules.setting(setting.parameter, setting.from), setting.value);
      }};
}

Fact holiday_fact(Row& row) {
  const Holiday holiday{row.day("holiday"), row.text("name")};
  return {.event = to_event(holiday), .compare = [holiday](const Reference& before) {
            return compare_with(before.rules.calendar.holiday(holiday.day), holiday.name);
          }};
}

}  // namespace

std::vector<FileKind> register_file_kinds() {
  return {{.name = "parameters",
           .columns = {"parameter", "value", "from"},
           .required = 3,
           .open = fact_per_row<parameter_fact>},
          {.name = "holidays", .columns = {"holiday", "name"}, .required = 2, .open = fact_per_row<holiday_fact>},
          {.name = "accounts",
           .columns = {"account", "name", "category", "member", "withholding_agent", "tax_holiday", "non_vatable",
                       "zero_rated", "from"},
           .required = 3,
           .open = fact_per_row<account_fact>},
          {.name = "nodes",
           .columns = {"node", "account", "kind", "region", "embedded_generation", "zone", "meter", "from", "to"},
           .required = 3,
           .open = fact_per_row<node_fact>}};
}

}  // namespace tuos
