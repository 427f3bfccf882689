// The market operator's public files of prices and schedules.

#include "tools/app/import/publication.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

enum PriceField : std::uint8_t {
  ending,
  region,
  resource,
  lmp,
  schedule,
  flag,
  smp,
  loss,
  congestion,
  market_type,
  run_time,
  stated_publication
};

/// Only the dispatch run's own output has the time of its run and no pricing flag.
bool is_from_dispatch(const Row& row) {
  const std::string_view type = row.cell(market_type);
  return type.empty() ? row.has(run_time) && !row.has(flag) : same_letters(type, "RTD");
}

[[gnu::always_inline]] inline void stage_price(Row& row, std::string_view publication, StagedRows& rows) {
  const Interval interval = row.interval(ending);
  const Region area = region_cell(row, region);
  const std::string_view node = row.id(resource);
  const Price price = row.number(lmp, largest_price);
  const Power scheduled = row.number(schedule, largest_power);
  const PriceFlag flagged = row.has(flag) ? row.choice<PriceFlag>(flag) : PriceFlag::none;
  // The components of a price with no flag never decide who gets the surplus, so such a file may go without them.
  const bool split = row.has(flag) || row.has(smp) || row.has(loss) || row.has(congestion);
  const Price marginal = split ? row.number(smp, largest_price) : price;
  const Price lost = split ? row.number(loss, largest_price) : Price{};
  const Price congested = split ? row.number(congestion, largest_price) : Price{};
  if (!row.ok()) return;
  rows.add(row.line(), {publication, node}, interval,
           {(price - marginal - lost - congested).units, marginal.units, lost.units, congested.units, scheduled.units,
            static_cast<int>(flagged), static_cast<int>(area)});
}

RowReader open_prices(ParsedFile& file) {
  const std::string said = name_of(publication_said(file));
  const std::array notes{
      publication_note(file, "prices"),
      Message("prices taken as dispatch, and never final, because the content is that of a real-time run"),
      Message("prices taken as their column PUBLICATION says")};
  return {[&file, said, notes, noted = std::array{false, false, false}](Row& row) mutable {
    if (row.has(stated_publication)) {
      if (!std::exchange(noted[2], true)) file.notes.push_back(notes[2]);
      const auto stated = static_cast<std::size_t>(row.choice<Publication>(stated_publication));
      return stage_price(row, all_names<Publication>[stated], file.rows);
    }
    const bool shown = is_from_dispatch(row);
    if (!std::exchange(noted[shown ? 1 : 0], true)) file.notes.push_back(notes[shown ? 1 : 0]);
    constexpr std::string_view dispatch = names_of(Publication{})[static_cast<std::size_t>(Publication::dispatch)];
    stage_price(row, shown ? dispatch : std::string_view(said), file.rows);
  }};
}

void stage_reserve_price(Row& row, StagedRows& rows) {
  const Interval interval = row.interval("TIME_INTERVAL");
  const std::string area = name_of(region_cell(row, "REGION_NAME"));
  const std::string category = name_of(row.choice<ReserveCategory>("COMMODITY_TYPE"));
  const Price price = row.number("PRICE", largest_price);
  if (row.ok()) rows.add(row.line(), {area, category}, interval, {price.units});
}

}  // namespace

std::vector<FileKind> market_file_kinds() {
  return {
      {.name = "prices",
       .columns = {"TIME_INTERVAL", "REGION_NAME", "RESOURCE_NAME", "LMP", "SCHED_MW|MW", "PRICING_FLAG", "LMP_SMP",
                   "LMP_LOSS", "LMP_CONGESTION", "MKT_TYPE", "RUN_TIME", "PUBLICATION"},
       .required = 5,
       .open = open_prices,
       .published = true,
       .other_list = projection_in<market_type>,
       .series = EventType::prices,
       .value_headings = {"LMP", "LMP_SMP", "LMP_LOSS", "LMP_CONGESTION", "SCHED_MW", "PRICING_FLAG", "REGION_NAME"}},
      {.name = "reserve-prices",
       .columns = {"TIME_INTERVAL", "REGION_NAME", "COMMODITY_TYPE", "PRICE", "MKT_TYPE"},
       .required = 4,
       .open = values_per_row<stage_reserve_price>,
       .published = true,
       .other_list = projection_in<4>,
       .series = EventType::reserve_prices,
       .value_headings = {"PRICE"}},
      {.name = "hvdc-schedules",
       .columns = {"HVDC_NAME", "TIME_INTERVAL", "FLOW_FROM", "MKT_TYPE"},
       .required = 3,
       .open = values_per_row<stage_value<largest_power>>,
       .published = true,
       .other_list = projection_in<3>,
       .series = EventType::link_schedule,
       .value_headings = {"FLOW_FROM"}}};
}

}  // namespace tuos
