// The formats in which metering providers and sellers upload to the market.

#include "tools/app/import/meter_upload.hpp"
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

std::optional<Fault> resolve_declaration(Route& route, const DayContext& context) {
  const Register& parties = context.reference.parties;
  if (auto fault = check_node(route.labels[3], "Seller MTN", context.day, parties)) return fault;
  route.labels[0] = parties.node(route.labels[3], context.day).value().account;
  return resolve_contract(route, context);
}

std::optional<Fault> object_to_declaration(const SeriesChange& change, const ImportContext& context) {
  if (!change.given.all()) {
    return Fault{
        "Date",
        fmt::format("{} declares to {} for only {} of the 288 intervals of {}; a declaration covers a whole day",
                    change.labels[0], change.labels[1], change.given.count(), change.day.text())};
  }
  for (const std::string& party : {change.labels[0], change.labels[1]}) {
    const Account account = context.reference.parties.account(party, change.day).value();
    const CashRecords& cash = context.before.cash();
    const Moment start = Moment::of(change.day);
    if (context.has_reason || cash.may_trade(account.member, start, account.indirect_member)) continue;
    if (cash.has_left(account.member, start))
      return Fault{"Date", fmt::format("{} had left the market when {} began (WESM Rules 2.6.4)", account.member,
                                       change.day.text())};
    return Fault{"Date", fmt::format("{} was suspended when {} began (WESM Rules 3.15.8.4)",
                                     cash.may_trade(account.member, start) ? account.indirect_member : account.member,
                                     change.day.text())};
  }
  const Date deadline = change.day + context.reference.rules.whole(Parameter::declaration_days, change.day);
  if (context.has_reason || context.at.date() <= deadline) return std::nullopt;
  return Fault{"Date", fmt::format("declarations for {} were due by the end of {}; say why this is late with --reason",
                                   change.day.text(), deadline.text())};
}

}  // namespace

std::vector<FileKind> upload_file_kinds() {
  return {meter_upload_kind(),
          {.name = "declarations",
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
