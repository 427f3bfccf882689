// The market operator's public files.

#include <fmt/core.h>

#include "projections/must_run_review.hpp"
#include "tools/import/capacity_list.hpp"
#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

/// The innermost name that says decides, so a member of a zip may inherit from the zip.
Publication publication_of(std::string_view name) {
  while (!name.empty()) {
    const std::size_t slash = name.rfind('/');
    const std::string_view last = name.substr(slash + 1);
    if (same_letters(last.substr(0, 6), "DIPCEF")) break;
    if (same_letters(last.substr(0, 6), "DIPCER")) return Publication::provisional;
    if (same_letters(last.substr(0, 3), "RTD")) return Publication::dispatch;
    name = name.substr(0, slash == std::string_view::npos ? 0 : slash);
  }
  return Publication::final;
}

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
  run_time
};

/// For a kind whose MKT_TYPE is this column.
template <int column>
std::string_view projection_in(const Row& row) {
  const std::string_view type = row.cell(column).substr(0, 3);
  if (same_letters(type, "DAP")) return "a day-ahead projection (MKT_TYPE DAP), which is never settled on";
  if (same_letters(type, "HAP")) return "an hour-ahead projection (MKT_TYPE HAP), which is never settled on";
  if (same_letters(type, "WAP")) return "a week-ahead projection (MKT_TYPE WAP), which is never settled on";
  return {};
}

/// Only the dispatch run's own output has the time of its run and no pricing flag.
bool is_from_dispatch(const Row& row) {
  const std::string_view type = row.cell(market_type);
  return type.empty() ? row.has(run_time) && !row.has(flag) : same_letters(type, "RTD");
}

void stage_price(Row& row, std::string_view publication, StagedRows& rows) {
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
  const std::string said = name_of(file.options.publication.value_or(publication_of(file.source.name)));
  const std::array notes{
      fmt::format("prices taken as {} {}", said,
                  file.options.publication ? "because of --publication"
                                           : "because of the file's name; --publication overrides it"),
      std::string("prices taken as dispatch, and never final, because the content is that of a real-time run")};
  return {[&file, said, notes, noted = std::array{false, false}](Row& row) mutable {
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

/// The System Operator's other lists of instructions have the must-run list's header.
std::string_view instructions_in(const Row& row) {
  const auto letters = [&](const char* column) {
    std::string text;
    for (const char c : row.cell(column)) {
      if (c != ' ' && c != '-' && c != '_') text += ascii_upper(c);
    }
    return text;
  };
  if (letters("MO_REMARKS").starts_with("DISCREPANC")) {
    return "a report of discrepancies, not the must-run list; to correct that list, contest it while it is in review "
           "(`tuos must-run contest`), and import it as corrected";
  }
  const std::string category = letters("CATEGORY");
  const auto says = [&](std::string_view word) { return category.find(word) != std::string::npos; };
  if (category == "MOT" || says("MOTRAISE") || says("MOTLOWER") || says("REDISPATCH"))
    return "a merit-order (MOT) re-dispatch list, not the must-run list";
  if (says("INTERVENTION") || says("SUSPENSION"))
    return "a list of instructions during an intervention or suspension, not the must-run list";
  return {};
}

void stage_must_run(Row& row, StagedRows& rows) {
  std::string category(row.optional_id("CATEGORY"));
  for (char& c : category) c = ascii_upper(c);
  const std::initializer_list<std::string_view> labels{row.id("RESOURCE_NAME"), category};
  const Interval interval = row.interval("TIME_INTERVAL");
  const Power instructed = row.number("SO_MW_INSTRUCTION", largest_power);
  if (row.ok()) rows.add(row.line(), labels, interval, {instructed.units});
}

std::optional<Fault> object_to_final_list(const SeriesChange& change, const ImportContext& context) {
  const auto reviews = fold_must_run_reviews(change.events, context.reference.rules);
  const MustRunReview* review = find_in(reviews, change.labels[0]);
  if (review == nullptr || !review->final_on(context.at.date())) return std::nullopt;
  return Fault{"", fmt::format("the must-run list of {} for {} is final and cannot change (WESM Rules 3.5.13.1, "
                               "3.14.8.3); a list must be contested while it is in review",
                               change.labels[0], change.day.text())};
}

}  // namespace

std::vector<FileKind> market_file_kinds() {
  return {
      {.name = "capacity",
       .columns = {"TRADING_DAY_ID", "TP_NAME", "RESOURCE_NAME", "MAXIMUM_CAPACITY"},
       .required = 4,
       .open = open_capacity,
       .published = true},
      {.name = "prices",
       .columns = {"TIME_INTERVAL", "REGION_NAME", "RESOURCE_NAME", "LMP", "SCHED_MW|MW", "PRICING_FLAG", "LMP_SMP",
                   "LMP_LOSS", "LMP_CONGESTION", "MKT_TYPE", "RUN_TIME"},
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
       .value_headings = {"FLOW_FROM"}},
      {.name = "must-run",
       .columns = {"TIME_INTERVAL", "RESOURCE_NAME", "SO_MW_INSTRUCTION", "CATEGORY", "MO_REMARKS"},
       .required = 3,
       .open = values_per_row<stage_must_run>,
       .published = true,
       .other_list = instructions_in,
       .series = EventType::must_run,
       .value_headings = {"SO_MW_INSTRUCTION"},
       .object = object_to_final_list}};
}

}  // namespace tuos
