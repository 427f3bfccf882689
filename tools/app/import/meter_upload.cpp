// The format in which metering providers upload to the market.

#include <memory>
#include <set>

#include "tools/app/import/meter_interval.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

/// kWh to six decimals has the same units as MWh to nine.
using KilowattHours = Fixed<struct Kwh, Energy::decimals - 3>;
constexpr KilowattHours largest_kwh{largest_energy.units};

/// A staged series has a second label. It is empty if the rows are already in five-minute intervals. Otherwise the
/// file left their length open, and it is the length that the file suggests, or this.
constexpr std::string_view no_suggestion = "?";

/// A meter's rows of a day are held back until their length is known: as soon as one ends off the quarter hour, or
/// else at the end of the file.
class MeterUpload {
 public:
  explicit MeterUpload(ParsedFile& file) : file_(file) {}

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
    MeterDay& day = meter->second[interval.day];
    day.held.push_back({row.line(), interval, {(given - taken).units}, estimated});
    day.clues.see_slot(interval.slot);
    if (day.clues.off_quarter()) return release(meter->first, "", day, 1);
    day.clues.see_demand(Wide{optional_number(row, kw_delivered, largest_kwh).units} +
                             optional_number(row, kw_received, largest_kwh).units,
                         Wide{taken.units} + given.units);
  }

  void finish() {
    for (auto& [name, days] : meters_) {
      const std::optional<MeterInterval> usual = usual_interval(days);
      for (auto& [date, day] : days) {
        if (const auto length = day.clues.shown() ? day.clues.shown() : usual) {
          release(name, "", day, slots_in(*length));
        } else {
          const auto suggested = day.clues.suggested();
          release(name, suggested ? name_of(*suggested) : std::string(no_suggestion), day, 1);
        }
      }
    }
  }

 private:
  struct Held {
    long line;
    Interval interval;
    Energy flow;
    bool estimated;
  };
  struct MeterDay {
    std::vector<Held> held;
    IntervalClues clues;
  };

  /// For a day that does not show its own: that of the meter's other days if they agree, or else what the user said.
  std::optional<MeterInterval> usual_interval(const std::map<Date, MeterDay>& days) const {
    std::set<MeterInterval> shown;
    for (const auto& entry : days) {
      if (const auto length = entry.second.clues.shown()) shown.insert(*length);
    }
    return shown.size() == 1 ? *shown.begin() : file_.options.meter_interval;
  }

  void release(std::string_view name, std::string_view suggestion, MeterDay& day, int slots) {
    for (const Held& each : day.held) {
      spread(each.flow, each.interval, slots, [&](Interval interval, std::int64_t part) {
        file_.rows.add(each.line, {name, suggestion}, interval, {part, each.estimated ? 1 : 0});
      });
    }
    day.held.clear();
  }

  ParsedFile& file_;
  ByName<std::map<Date, MeterDay>> meters_;
};

RowReader open_meter_upload(ParsedFile& file) {
  const auto upload = std::make_shared<MeterUpload>(file);
  return {[upload](Row& row) { upload->read(row); }, [upload] { upload->finish(); }};
}

/// One node's meter gives that node's readings. A meter that several share is kept whole, and split at settlement.
std::optional<Fault> route_meter(DayRoute& route, const DayContext& context) {
  const Register& parties = context.reference.parties;
  std::vector<Node> metered = parties.nodes_on_meter(route.labels[0], context.day);
  if (const auto own = parties.node(route.labels[0], context.day); own && metered.empty()) metered.push_back(*own);
  if (metered.empty() && parties.delisted(route.labels[0], context.day)) {
    route.unless_zero = check_node(route.labels[0], "SEIL", context.day, parties);
    return std::nullopt;
  }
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

std::optional<Fault> resolve_meter(DayRoute& route, const DayContext& context) {
  const std::string meter = route.labels[0];
  const std::string suggestion = route.labels[1];
  route.labels.pop_back();
  if (auto fault = route_meter(route, context); fault || suggestion.empty()) return fault;
  if (context.rights != nullptr) {
    if (auto fault = context.rights->check(route.type, route.labels[0], context.day, context.reference.parties))
      return fault;
  }
  const auto suggested = named<MeterInterval>(suggestion);
  const auto past = interval_in_history(context.before, route.type, route.labels[0], context.day);
  const bool disagree = suggested && past && suggested != past;
  if (const auto length = past ? past : suggested; length && !disagree) {
    route.slots = slots_in(*length);
    return std::nullopt;
  }
  return Fault{"TIME", compose("the rows of {} on {} could be for five minutes or a quarter hour, and {}; add "
                               "{} or {}",
                               in_quotes(meter), context.day.text(),
                               disagree ? "they do not fit its earlier readings"
                                        : "neither their kW nor its earlier readings tell which",
                               input("meter_interval", "5"), input("meter_interval", "15"))};
}

}  // namespace

std::vector<FileKind> meter_file_kinds() {
  return {{.name = "meter-uploads",
           .columns = {"SEIL", "BDATE", "TIME", "KW_DEL", "KWH_DEL", "KW_REC", "KWH_REC", "ESTIMATION_FLAG",
                       "KVARH_DEL", "KVARH_REC"},
           .required = 5,
           .open = open_meter_upload,
           .series = EventType::readings,
           .value_headings = {"KWH_DEL", "ESTIMATION_FLAG"},
           .resolve = resolve_meter,
           .object = object_to_late_correction}};
}

}  // namespace tuos
