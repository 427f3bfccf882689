// The format in which sellers upload their declarations to the market.

#include "billing/prudential/trading_bar.hpp"
#include "settlement/declaration_checks.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

RowReader open_declarations(ParsedFile& file) {
  return {[&file, slots = file.preamble == "Hourly" ? slots_per_hour : 1](Row& row) {
    enum Field : std::uint8_t { seller_node, buyer, reference_node, date, quantity, buyer_node };
    // The seller's account stands first; it is filled in once the node's owner on the day is known.
    const std::initializer_list<std::string_view> labels{"", row.id(buyer), row.optional_id(reference_node),
                                                         row.id(seller_node), row.optional_id(buyer_node)};
    const Interval interval = row.interval(date);
    const Energy total = row.unsigned_number(quantity, largest_energy);
    if (row.ok() && (interval.slot + 1) % slots != 0)
      row.fail(date, in_quotes(row.cell(date)) + " is not on the hour, and the file says Hourly");
    if (!row.ok()) return;
    spread(total, interval, slots,
           [&](Interval each, std::int64_t part) { file.rows.add(row.line(), labels, each, {part}); });
  }};
}

std::optional<Fault> resolve_declaration(DayRoute& route, const DayContext& context) {
  const Register& parties = context.reference.parties;
  if (auto fault = check_node(route.labels[3], "Seller MTN", context.day, parties)) return fault;
  route.labels[0] = parties.node(route.labels[3], context.day).value().account;
  return resolve_contract(route, context);
}

std::optional<Fault> object_to_declaration(const SeriesChange& change, const ImportContext& context) {
  const std::string& seller = change.labels[0];
  const std::string& buyer = change.labels[1];
  if (const std::string fault = fault_in_cover(seller, buyer, change.day, change.given); !fault.empty())
    return Fault{"Date", fault};
  if (context.has_reason) return std::nullopt;
  for (const std::string& party : {seller, buyer}) {
    const Account account = context.reference.parties.account(party, change.day).value();
    if (const auto bar = bar_to_trading(context.before.cash(), account, Moment::of(change.day))) {
      return Fault{"Date", fmt::format("{} {} when {} began ({})", bar->member,
                                       bar->has_left ? "had left the market" : "was suspended", change.day.text(),
                                       bar->clause())};
    }
  }
  const std::string late = fault_in_declaring_time(change.day, context.at, context.reference.rules);
  if (late.empty()) return std::nullopt;
  return Fault{"Date", late + "; say why this is late with " + input("reason")};
}

}  // namespace

std::vector<FileKind> upload_file_kinds() {
  return {{.name = "declarations",
           .columns = {"Seller MTN", "Buyer Billing ID", "Reference MTN", "Date", "BCQ", "Buyer MTN"},
           .required = 5,
           .open = open_declarations,
           .series = EventType::declaration,
           .value_headings = {"BCQ"},
           .resolve = resolve_declaration,
           .object = object_to_declaration,
           .preambles = {"Hourly", "5mins"}}};
}

}  // namespace tuos
