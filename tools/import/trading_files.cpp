// Our own files of readings and contracts.

#include <fmt/core.h>

#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

void stage_reading(Row& row, StagedRows& rows) {
  enum Field : std::uint8_t { node, interval_end, mwh, estimated };
  const std::string_view name = row.id(node);
  const Interval interval = row.interval(interval_end);
  const Energy flow = row.number(mwh, largest_energy);
  const bool is_estimate = row.yes(estimated);
  if (row.ok()) rows.add(row.line(), {name}, interval, {flow.units, is_estimate ? 1 : 0});
}

std::optional<Fault> resolve_reading(Labels& labels, const DayContext& context) {
  return check_node(labels[0], "node", context.day, context.reference.parties);
}

enum ContractField : std::uint8_t { seller, buyer, reference_node, interval_end, mwh, seller_node, buyer_node };

void stage_contract(Row& row, StagedRows& rows) {
  const std::initializer_list<std::string_view> labels{row.id(seller), row.id(buyer), row.optional_id(reference_node),
                                                       row.optional_id(seller_node), row.optional_id(buyer_node)};
  const Interval interval = row.interval(interval_end);
  const Energy quantity = row.unsigned_number(mwh, largest_energy);
  if (row.ok()) rows.add(row.line(), labels, interval, {quantity.units});
}

/// The seller's only node, or else its only generator (Rules 3.13.1.1(b)). Empty if that leaves a choice.
std::string sellers_node(const std::string& account, const DayContext& context) {
  std::vector<Node> own = context.reference.parties.nodes(context.day);
  std::erase_if(own, [&](const Node& node) { return node.account != account; });
  if (own.size() > 1) std::erase_if(own, [](const Node& node) { return node.kind != NodeKind::generator; });
  return own.size() == 1 ? own.front().id : "";
}

std::optional<Fault> resolve_contract(Labels& labels, const DayContext& context) {
  const Register& parties = context.reference.parties;
  if (auto fault = check_account(labels[0], "seller", context.day, parties)) return fault;
  if (auto fault = check_account(labels[1], "buyer", context.day, parties)) return fault;
  if (labels[0] == labels[1]) return Fault{"buyer", in_quotes(labels[1]) + " is also the seller"};
  if (labels[2].empty()) labels[2] = labels[3].empty() ? sellers_node(labels[0], context) : labels[3];
  if (labels[2].empty()) {
    return Fault{"reference_node",
                 fmt::format("it is blank, and {} has no single node to default to", in_quotes(labels[0]))};
  }
  constexpr std::array columns{"reference_node", "seller_node", "buyer_node"};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string& node = labels[2 + i];
    if (node.empty() || context.priced(node)) continue;
    if (auto fault = check_node(node, columns[i], context.day, parties)) return fault;
  }
  return std::nullopt;
}

}  // namespace

std::vector<FileKind> trading_file_kinds() {
  return {{.name = "readings",
           .columns = {"node", "interval_end", "mwh", "estimated"},
           .required = 3,
           .open = values_per_row<stage_reading>,
           .series = EventType::readings,
           .resolve = resolve_reading,
           .has_correction_deadline = true},
          {.name = "contracts",
           .columns = {"seller", "buyer", "reference_node", "interval_end", "mwh", "seller_node", "buyer_node"},
           .required = 5,
           .open = values_per_row<stage_contract>,
           .series = EventType::contract,
           .resolve = resolve_contract,
           .has_correction_deadline = true}};
}

}  // namespace tuos
