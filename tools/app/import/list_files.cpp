// The market operator's public lists: reserve by resource, constrained-on units, mean prices and regional summaries.

#include <memory>

#include "events/trading_events.hpp"
#include "projections/public_lists.hpp"
#include "tools/app/import/publication.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

/// We hold no such file. Its columns are inferred from a public program that reads it.
RowReader open_reserve_results(ParsedFile& file) {
  file.notes = {
      publication_note(file, "reserve results"),
      "the layout of reserve results by resource is inferred, so compare a few rows with " + advice(Op::log_show)};
  using Market = std::tuple<Interval, Region, ReserveCategory, Publication>;
  return {
      [&file, said = publication_said(file), prices = std::map<Market, std::pair<Price, long>>()](Row& row) mutable {
        const Interval interval = row.interval("TIME_INTERVAL");
        const Region region = region_cell(row, "REGION_NAME");
        const auto category = row.choice<ReserveCategory>("COMMODITY_TYPE");
        const std::string_view node = row.id("RESOURCE_NAME");
        const Power scheduled = row.unsigned_number("SCHEDULE", largest_power);
        const Price price = row.number("PRICE", largest_price);
        if (!row.ok()) return;
        const Publication run = same_letters(row.cell("MKT_TYPE"), "RTD") ? Publication::dispatch : said;
        const auto& first = prices.try_emplace({interval, region, category, run}, price, row.line()).first->second;
        if (first.first != price) {
          return row.fail("PRICE", fmt::format("conflicting duplicate: line {} has another price for the same region, "
                                               "reserve and interval",
                                               first.second));
        }
        file.rows.add(row.line(), {name_of(run), name_of(region), node, name_of(category)}, interval,
                      {scheduled.units, price.units});
      }};
}

void stage_constrained_on(Row& row, StagedRows& rows) {
  const std::string region = name_of(region_cell(row, "REGION_NAME"));
  const std::string_view node = row.id("RESOURCE_NAME");
  const Interval interval = row.interval("TIME_INTERVAL");
  const Price price = row.number("CLEARED_PRICE", largest_price);
  if (row.ok()) rows.add(row.line(), {region, node}, interval, {price.units});
}

/// An area that is neither a region nor the system, such as CLUZ_CVIS, is kept under its own name.
template <Average average>
void stage_average(Row& row, StagedRows& rows) {
  const Interval interval = row.interval(0);
  const std::string area(row.id(1));
  const Price price = row.number(2, largest_price);
  if (row.ok()) rows.add(row.line(), {name_of(average), market_area(area).value_or(area)}, interval, {price.units});
}

void stage_summary(Row& row, StagedRows& rows) {
  const Interval interval = row.interval("TIME_INTERVAL");
  const std::string region = name_of(region_cell(row, "REGION_NAME"));
  const bool energy = same_letters(row.cell("COMMODITY_TYPE"), "En");
  const std::string commodity = energy ? "En" : name_of(row.choice<ReserveCategory>("COMMODITY_TYPE"));
  const auto mw = [&](const char* column) { return row.number(column, largest_power).units; };
  // No load is curtailed for reserve, and its rows leave that blank.
  const std::initializer_list<std::int64_t> values{mw("MKT_REQT"),  mw("LOAD_BID"),   energy ? mw("LOAD_CURTAILED") : 0,
                                                   mw("LOSSES"),    mw("GENERATION"), mw("MKT_IMPORT"),
                                                   mw("MKT_EXPORT")};
  if (row.ok()) rows.add(row.line(), {region, commodity}, interval, values);
}

Fact reserve_capacity_fact(Date day, const std::vector<ReserveCapacity>& list, long line) {
  return {.line = line, .event = to_event(list, day), .compare = [day, list](const LogView& before) {
            const std::vector<ReserveCapacity> held = public_lists_on(before, day).reserve_capacities;
            const auto key = [](const ReserveCapacity& each) { return std::tie(each.node, each.category); };
            Tally tally;
            for (const ReserveCapacity& each : list) {
              const auto same = std::ranges::equal_range(held, key(each), {}, key);
              tally += Tally::of(!same.empty(), !same.empty() && same.front() == each);
            }
            tally.corrected = held.size() - tally.unchanged;
            return tally;
          }};
}

RowReader open_reserve_capacity(ParsedFile& file) {
  using Listed = std::map<std::pair<std::string, ReserveCategory>, std::pair<ReserveCapacity, long>>;
  const auto days = std::make_shared<std::map<Date, Listed>>();
  const auto read = [days, &file](Row& row) {
    file.count_fact();
    const Date day = row.day("TRADING_DAY_ID");
    const ReserveCapacity capacity{.node = std::string(row.id("RESOURCE_NAME")),
                                   .account = std::string(row.id("TP_NAME")),
                                   .category = row.choice<ReserveCategory>("PRODUCT_TYPE"),
                                   .maximum = row.unsigned_number("MAX_CAPACITY", largest_power)};
    if (!row.ok()) return;
    const auto& held = (*days)[day].try_emplace({capacity.node, capacity.category}, capacity, row.line()).first->second;
    if (held.first != capacity)
      row.fail("RESOURCE_NAME",
               fmt::format("conflicting duplicate: line {} lists {} differently", held.second, capacity.node));
  };
  const auto finish = [days, &file] {
    for (const auto& [day, listed] : *days) {
      std::vector<ReserveCapacity> list;
      for (const auto& entry : listed) list.push_back(entry.second.first);
      file.facts.push_back(reserve_capacity_fact(day, list, listed.begin()->second.second));
    }
  };
  return {.read = read, .finish = finish};
}

template <Average average>
FileKind average_kind(std::string_view name, std::string_view heading) {
  return {.name = name,
          .columns = {"TIME_INTERVAL", "REGION_NAME", heading, "MKT_TYPE"},
          .required = 3,
          .open = values_per_row<stage_average<average>>,
          .published = true,
          .other_list = projection_in<3>,
          .series = EventType::average_prices,
          .value_headings = {heading}};
}

}  // namespace

std::vector<FileKind> list_file_kinds() {
  return {// It has all the columns of the regions' reserve prices, and is told from them by having more.
          {.name = "reserve-results",
           .columns = {"TIME_INTERVAL", "REGION_NAME", "RESOURCE_NAME", "COMMODITY_TYPE", "SCHEDULE|SCHED_MW|MW",
                       "PRICE", "MKT_TYPE"},
           .required = 6,
           .open = open_reserve_results,
           .published = true,
           .other_list = projection_in<6>,
           .series = EventType::reserve_results,
           .value_headings = {"SCHEDULE", "PRICE"}},
          {.name = "reserve-capacity",
           .columns = {"TRADING_DAY_ID", "TP_NAME", "RESOURCE_NAME", "PRODUCT_TYPE", "MAX_CAPACITY"},
           .open = open_reserve_capacity,
           .published = true},
          {.name = "constrained-on",
           .columns = {"TIME_INTERVAL", "REGION_NAME", "RESOURCE_NAME", "CLEARED_PRICE"},
           .open = values_per_row<stage_constrained_on>,
           .published = true,
           .series = EventType::constrained_on,
           .value_headings = {"CLEARED_PRICE"}},
          average_kind<Average::lwap>("lwap", "LWAP"),
          average_kind<Average::gwap>("gwap", "GWAP"),
          {.name = "regional-summary",
           .columns = {"TIME_INTERVAL", "REGION_NAME", "COMMODITY_TYPE", "MKT_REQT", "LOAD_BID", "LOAD_CURTAILED",
                       "LOSSES", "GENERATION", "MKT_IMPORT", "MKT_EXPORT", "MKT_TYPE"},
           .required = 10,
           .open = values_per_row<stage_summary>,
           .published = true,
           .other_list = projection_in<10>,
           .series = EventType::regional_summary,
           .value_headings = {"MKT_REQT", "LOAD_BID", "LOAD_CURTAILED", "LOSSES", "GENERATION", "MKT_IMPORT",
                              "MKT_EXPORT"}}};
}

}  // namespace tuos
