// Our own files of the market network model and of what the System Operator requires of it.

#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

/// The days on which what `all` says of the entry's id may change.
template <class Entry>
std::set<Date> turning_days(const Layered<Entry>& all, const Entry& entry) {
  std::set<Date> days{entry.days.from};
  for (const Entry& held : value_in(all, entry.id)) {
    for (const Date day : {held.days.from, held.days.to + 1}) {
      if (entry.days.contains(day)) days.insert(day);
    }
  }
  return days;
}

template <class Entry>
Fact layered_fact(const Entry& entry, Layered<Entry> Grid::* kept) {
  const auto compare = [entry, kept](const LogView& before) {
    bool known = true;
    for (const Date day : turning_days(before.grid().*kept, entry)) {
      const Entry* held = (before.grid().*kept).on(entry.id, day);
      known = known && held != nullptr;
      if (held == nullptr) continue;
      Entry same_days = *held;
      same_days.days = entry.days;
      if (same_days != entry) return Tally{.corrected = 1};
    }
    return Tally::of(known, true);
  };
  const auto undoing = [entry, kept](const ImportContext& context) -> std::string {
    if (std::ranges::count(value_in(context.before.grid().*kept, entry.id), entry) == 0) return "";
    return "this puts back what was said of " + in_quotes(entry.id) + " before, and so undoes a later correction";
  };
  return {.event = to_event(entry),
          .extent = {entry.days.from.days, entry.days.to.days},
          .compare = compare,
          .replaced =
              [entry, kept](const LogView& before) {
                const Entry* held = (before.grid().*kept).on(entry.id, entry.days.from);
                return held == nullptr ? std::vector<Event>() : std::vector{to_event(*held)};
              },
          .cautions = {undoing}};
}

/// `others` are the paths of the other kind, with which this one shares its names.
template <class Path, class Other>
Fact path_fact(Row& row, const Path& path, Layered<Path> Grid::* kept, Layered<Other> Grid::* others) {
  if (row.ok() && path.from == path.to) row.fail("to_bus", "it is the same bus as from_bus");
  Fact fact = layered_fact(path, kept);
  fact.check = [path, others](const ImportContext& context) -> std::optional<Fault> {
    for (const auto& [column, bus] : {std::pair("from_bus", path.from), {"to_bus", path.to}}) {
      if (!context.grid->buses.contains(bus))
        return Fault{column, "unknown bus " + in_quotes(bus) + "; register it in a Buses file"};
    }
    if (!(*context.grid.*others).contains(path.id)) return std::nullopt;
    return Fault{"", in_quotes(path.id) + " cannot be the name of both a line and an HVDC link"};
  };
  return fact;
}

Fact bus_fact(Row& row) {
  return layered_fact(Bus{std::string(row.id("bus")), region_cell(row, "region"), days_cells(row)}, &Grid::buses);
}

Fact line_fact(Row& row) {
  const AcLine line{.id = std::string(row.id("line")),
                    .from = std::string(row.id("from_bus")),
                    .to = std::string(row.id("to_bus")),
                    .reactance = row.number("reactance", largest_impedance),
                    .resistance = optional_number(row, "resistance", largest_impedance),
                    .limit = row.unsigned_number("limit_mw", largest_power),
                    .days = days_cells(row)};
  if (row.ok() && line.reactance.zero()) row.fail("reactance", "it cannot be zero; make the two buses one");
  if (row.ok() && line.limit.zero())
    row.fail("limit_mw", "it cannot be zero; give a large limit for none, or take the line out in an Outages file");
  return path_fact(row, line, &Grid::lines, &Grid::links);
}

Fact dc_link_fact(Row& row) {
  DcLink link{.id = std::string(row.id("link")),
              .from = std::string(row.id("from_bus")),
              .to = std::string(row.id("to_bus")),
              .limit = row.unsigned_number("limit_mw", largest_power),
              .days = days_cells(row)};
  link.reverse_limit =
      row.cell("reverse_limit_mw").empty() ? link.limit : row.unsigned_number("reverse_limit_mw", largest_power);
  return path_fact(row, link, &Grid::links, &Grid::lines);
}

std::optional<Fault> check_path(const std::string& id, const ImportContext& context) {
  if (context.grid->knows_path(id)) return std::nullopt;
  return Fault{"line", "unknown line " + in_quotes(id) + "; register it in a Lines or an HVDC links file"};
}

/// For a record that a later one with its id replaces.
template <class Record>
Fact timed_fact(const Record& record, ByName<Record> Grid::* kept) {
  return record_fact(record,
                     [id = record.id, kept](const LogView& before) { return find_in(before.grid().*kept, id); });
}

Fact outage_fact(Row& row) {
  const Outage outage{std::string(row.id("outage")), std::string(row.id("line")), intervals_cells(row)};
  Fact fact = timed_fact(outage, &Grid::outages);
  fact.check = [outage](const ImportContext& context) { return check_path(outage.line, context); };
  return fact;
}

Fact contingency_fact(Row& row) {
  constexpr Percent largest_rating{1000 * Percent::one};
  Contingency given{.id = std::string(row.id("contingency")),
                    .line = std::string(row.id("line")),
                    .lifted = row.yes("lifted"),
                    .days = days_cells(row)};
  const Percent whole_limit = given.rating;
  if (!row.cell("rating_percent").empty()) given.rating = row.unsigned_number("rating_percent", largest_rating);
  if (row.ok() && given.rating < whole_limit)
    row.fail("rating_percent", "it cannot be below 100; write 120 if lines may carry a fifth more than their limits");
  Fact fact = layered_fact(given, &Grid::contingencies);
  fact.check = [given](const ImportContext& context) -> std::optional<Fault> {
    if (given.lifted && std::ranges::all_of(value_in(context.grid->contingencies, given.id), &Contingency::lifted))
      return Fault{"contingency", "unknown contingency " + in_quotes(given.id) + ", so it cannot be lifted"};
    return check_path(given.line, context);
  };
  return fact;
}

Fact constraint_fact(Row& row) {
  const auto limit = [&](const char* column) {
    return row.cell(column).empty() ? std::nullopt : std::optional(row.number(column, largest_power));
  };
  const OverridingConstraint given{.id = std::string(row.id("constraint")),
                                   .node = std::string(row.optional_id("node")),
                                   .line = std::string(row.optional_id("line")),
                                   .intervals = intervals_cells(row),
                                   .least = limit("min_mw"),
                                   .most = limit("max_mw")};
  if (row.ok() && given.node.empty() == given.line.empty())
    row.fail("constraint", "it must name either a node or a line");
  if (row.ok() && !given.least && !given.most) row.fail("constraint", "it needs min_mw, max_mw or both");
  if (row.ok() && given.least && given.most && *given.most < *given.least) row.fail("max_mw", "it is below min_mw");
  Fact fact = timed_fact(given, &Grid::constraints);
  fact.check = [given](const ImportContext& context) {
    return given.node.empty() ? check_path(given.line, context)
                              : check_node(given.node, "node", given.intervals.first.day, context.reference.parties);
  };
  return fact;
}

void stage_requirement(Row& row, StagedRows& rows) {
  const std::string region = name_of(region_cell(row, "region"));
  const std::string category = name_of(row.choice<ReserveCategory>("reserve"));
  const Interval interval = row.interval("interval_end");
  const Power required = row.unsigned_number("requirement_mw", largest_power);
  if (row.ok()) rows.add(row.line(), {region, category}, interval, {required.units});
}

}  // namespace

std::vector<FileKind> network_file_kinds() {
  return {{.name = "buses",
           .columns = {"bus", "region", "from", "to"},
           .required = 2,
           .open = fact_per_row<bus_fact>,
           .unless_column = "node"},
          {.name = "lines",
           .columns = {"line", "from_bus", "to_bus", "reactance", "limit_mw", "resistance", "from", "to"},
           .required = 5,
           .open = fact_per_row<line_fact>},
          {.name = "hvdc-links",
           .columns = {"link", "from_bus", "to_bus", "limit_mw", "reverse_limit_mw", "from", "to"},
           .required = 4,
           .open = fact_per_row<dc_link_fact>},
          {.name = "outages",
           .columns = {"outage", "line", "first_interval_end", "last_interval_end"},
           .open = fact_per_row<outage_fact>},
          {.name = "contingencies",
           .columns = {"contingency", "line", "rating_percent", "lifted", "from", "to"},
           .required = 2,
           .open = fact_per_row<contingency_fact>},
          {.name = "overriding-constraints",
           .columns = {"constraint", "first_interval_end", "last_interval_end", "node", "line", "min_mw", "max_mw"},
           .required = 3,
           .open = fact_per_row<constraint_fact>},
          {.name = "reserve-requirements",
           .columns = {"region", "reserve", "interval_end", "requirement_mw"},
           .open = values_per_row<stage_requirement>,
           .series = EventType::reserve_requirement}};
}

}  // namespace tuos
