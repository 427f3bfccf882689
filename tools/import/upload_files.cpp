// The formats in which metering providers and sellers upload to the market.

#include <memory>

#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

/// kWh to six decimals has the same units as MWh to nine.
using KilowattHours = Fixed<struct Kwh, Energy::decimals - 3>;
constexpr KilowattHours largest_kwh{largest_energy.units};
constexpr int slots_per_quarter = 3;

/// Calls `visit(interval, part)` for the `count` intervals up to `last`. The remainder goes in the last.
template <class Visit>
void spread(Energy total, Interval last, int count, const Visit& visit) {
  const std::int64_t each = total.units / count;
  for (int back = count - 1; back > 0; --back) visit(Interval{last.day, last.slot - back}, each);
  visit(last, total.units - each * (count - 1));
}

/// A meter's rows are for five minutes as soon as one ends off the quarter hour. Until then they are held back.
class MeterUpload {
 public:
  explicit MeterUpload(StagedRows& rows) : rows_(rows) {}

  void read(Row& row) {
    enum Field : std::uint8_t { seil, date, clock, kw_delivered, delivered, kw_received, received, estimation };
    const std::string_view name = row.id(seil);
    const Interval interval = row.interval(date, clock);
    const KilowattHours taken = row.unsigned_number(delivered, largest_kwh);
    const KilowattHours given = optional_number(row, received, largest_kwh);
    const bool estimated = same_letters(row.cell(estimation), "E");
    if (!estimated && !row.cell(estimation).empty())
      row.fail(estimation, in_quotes(row.cell(estimation)) + " is neither blank nor E");
    if (!row.ok()) return;
    auto meter = meters_.find(name);
    if (meter == meters_.end()) meter = meters_.try_emplace(std::string(name)).first;
    Meter& state = meter->second;
    state.held.push_back({row.line(), interval, {(given - taken).units}, estimated});
    state.five_minute = state.five_minute || (interval.slot + 1) % slots_per_quarter != 0;
    if (state.five_minute) return release(meter->first, state, 1);
    // Demand is twelve times a five-minute energy and four times a quarter hour's.
    const Wide energy = Wide{taken.units} + given.units;
    const Wide demand = Wide{optional_number(row, kw_delivered, largest_kwh).units} +
                        optional_number(row, kw_received, largest_kwh).units;
    state.demand_says_five = state.demand_says_five || (energy > 0 && demand > 8 * energy);
  }

  /// Rows on consecutive quarter hours are quarter-hour data. Of scattered ones, only their demand can tell.
  void finish() {
    for (auto& [name, state] : meters_) {
      std::vector<Moment> ends;
      for (const Held& each : state.held) ends.push_back(each.interval.end());
      std::sort(ends.begin(), ends.end());
      const auto neighbours = [](Moment a, Moment b) {
        return Moment::of(a.date(), a.second_of_day() + slots_per_quarter * seconds_per_slot) == b;
      };
      const bool consecutive = std::adjacent_find(ends.begin(), ends.end(), neighbours) != ends.end();
      release(name, state, consecutive || !state.demand_says_five ? slots_per_quarter : 1);
    }
  }

 private:
  struct Held {
    long line;
    Interval interval;
    Energy flow;
    bool estimated;
  };
  struct Meter {
    std::vector<Held> held;
    bool five_minute = false;
    bool demand_says_five = false;
  };

  void release(const std::string& name, Meter& state, int slots) {
    for (const Held& each : state.held) {
      spread(each.flow, each.interval, slots, [&](Interval interval, std::int64_t part) {
        rows_.add(each.line, {name}, interval, {part, each.estimated ? 1 : 0});
      });
    }
    state.held.clear();
  }

  StagedRows& rows_;
  ByName<Meter> meters_;
};

RowReader open_meter_upload(ParsedFile& file) {
  const auto upload = std::make_shared<MeterUpload>(file.rows);
  return {[upload](Row& row) { upload->read(row); }, [upload] { upload->finish(); }};
}

/// One node's meter gives that node's readings. A meter that several share is kept whole, and split at settlement.
std::optional<Fault> resolve_meter(Route& route, const DayContext& context) {
  const Register& parties = context.reference.parties;
  std::vector<Node> metered = parties.nodes_on_meter(route.labels[0], context.day);
  if (const auto own = parties.node(route.labels[0], context.day); own && metered.empty()) metered.push_back(*own);
  if (metered.empty()) {
    return Fault{"SEIL", fmt::format("unknown meter {} on {}; name it in the column meter of a Nodes file",
                                     in_quotes(route.labels[0]), context.day.text())};
  }
  route.negated = metered.front().meter_reversed;
  if (std::any_of(metered.begin(), metered.end(),
                  [&](const Node& node) { return node.meter_reversed != route.negated; })) {
    return Fault{"SEIL", "the nodes that share this meter disagree on meter_reversed"};
  }
  if (metered.size() == 1) route.labels[0] = metered.front().id;
  if (metered.size() > 1) route.type = EventType::shared_meter;
  return std::nullopt;
}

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
    const std::string member = context.reference.parties.account(party, change.day).value().member;
    if (context.has_reason || context.before.cash().may_trade(member, Moment::of(change.day))) continue;
    return Fault{"Date",
                 fmt::format("{} was suspended when {} began (WESM Rules 3.15.8.4)", member, change.day.text())};
  }
  const Date deadline = change.day + context.reference.rules.whole(Parameter::declaration_days, change.day);
  if (context.has_reason || context.at.date() <= deadline) return std::nullopt;
  return Fault{"Date", fmt::format("declarations for {} were due by the end of {}; say why this is late with --reason",
                                   change.day.text(), deadline.text())};
}

}  // namespace

std::vector<FileKind> upload_file_kinds() {
  return {{.name = "meter-uploads",
           .columns = {"SEIL", "BDATE", "TIME", "KW_DEL", "KWH_DEL", "KW_REC", "KWH_REC", "ESTIMATION_FLAG",
                       "KVARH_DEL", "KVARH_REC"},
           .required = 5,
           .open = open_meter_upload,
           .series = EventType::readings,
           .resolve = resolve_meter,
           .object = object_to_late_correction},
          {.name = "declarations",
           .columns = {"Seller MTN", "Buyer Billing ID", "Reference MTN", "Date", "BCQ", "Buyer MTN"},
           .required = 5,
           .open = open_declarations,
           .series = EventType::declaration,
           .resolve = resolve_declaration,
           .object = object_to_declaration,
           .preambles = {"Hourly", "5mins"}}};
}

}  // namespace tuos
