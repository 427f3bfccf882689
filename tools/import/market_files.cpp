// The market operator's public files.

#include <memory>

#include <fmt/core.h>

#include "events/reference_events.hpp"
#include "projections/must_run_review.hpp"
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

enum PriceField : std::uint8_t { ending, region, resource, lmp, schedule, flag, smp, loss, congestion };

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
  return {[&file, publication = name_of(publication_of(file.source.name))](Row& row) {
    stage_price(row, publication, file.rows);
  }};
}

struct ListedCapacity {
  Capacity capacity;
  long line = 0;
};

Fact capacity_fact(const ByName<ListedCapacity>& listed) {
  std::vector<Capacity> list;
  for (const auto& entry : listed) list.push_back(entry.second.capacity);
  return {.line = listed.begin()->second.line, .event = to_event(list), .compare = [list](const Snapshot& before) {
            Tally tally;
            for (const Capacity& each : list) {
              const auto held = before.reference().parties.capacity(each.node, each.from);
              tally += Tally::of(held && held->from == each.from, held == each);
            }
            return tally;
          }};
}

RowReader open_capacity(ParsedFile& file) {
  const auto lists = std::make_shared<std::map<Date, ByName<ListedCapacity>>>();
  const auto read = [lists](Row& row) {
    const Capacity capacity{.node = std::string(row.id("RESOURCE_NAME")),
                            .account = std::string(account_cell(row, "TP_NAME")),
                            .maximum = row.unsigned_number("MAXIMUM_CAPACITY", largest_power),
                            .from = row.day("TRADING_DAY_ID")};
    if (!row.ok()) return;
    const auto& held =
        (*lists)[capacity.from].try_emplace(capacity.node, ListedCapacity{capacity, row.line()}).first->second;
    if (held.capacity != capacity) {
      row.fail("RESOURCE_NAME",
               fmt::format("conflicting duplicate: line {} lists {} differently", held.line, capacity.node));
    }
  };
  return {read, [lists, &file] {
            for (const auto& [day, listed] : *lists) file.facts.push_back(capacity_fact(listed));
          }};
}

void stage_reserve_price(Row& row, StagedRows& rows) {
  const Interval interval = row.interval("TIME_INTERVAL");
  const std::string area = name_of(region_cell(row, "REGION_NAME"));
  const std::string category = name_of(row.choice<ReserveCategory>("COMMODITY_TYPE"));
  const Price price = row.number("PRICE", largest_price);
  if (row.ok()) rows.add(row.line(), {area, category}, interval, {price.units});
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
  return Fault{"",
               fmt::format("the must-run list of {} for {} is final and cannot change (WESM Rules 3.5.13.1, 3.14.8.3)",
                           change.labels[0], change.day.text())};
}

}  // namespace

std::vector<FileKind> market_file_kinds() {
  return {{.name = "capacity",
           .columns = {"TRADING_DAY_ID", "TP_NAME", "RESOURCE_NAME", "MAXIMUM_CAPACITY"},
           .required = 4,
           .open = open_capacity,
           .published = true,
           .end_mark = "RESOURCE_INACTIVE"},
          {.name = "prices",
           .columns = {"TIME_INTERVAL", "REGION_NAME", "RESOURCE_NAME", "LMP", "SCHED_MW|MW", "PRICING_FLAG", "LMP_SMP",
                       "LMP_LOSS", "LMP_CONGESTION"},
           .required = 5,
           .open = open_prices,
           .published = true,
           .series = EventType::prices},
          {.name = "reserve-prices",
           .columns = {"TIME_INTERVAL", "REGION_NAME", "COMMODITY_TYPE", "PRICE"},
           .required = 4,
           .open = values_per_row<stage_reserve_price>,
           .published = true,
           .series = EventType::reserve_prices},
          {.name = "hvdc-schedules",
           .columns = {"HVDC_NAME", "TIME_INTERVAL", "FLOW_FROM"},
           .required = 3,
           .open = values_per_row<stage_value<largest_power>>,
           .published = true,
           .series = EventType::link_schedule},
          {.name = "must-run",
           .columns = {"TIME_INTERVAL", "RESOURCE_NAME", "SO_MW_INSTRUCTION", "CATEGORY"},
           .required = 3,
           .open = values_per_row<stage_must_run>,
           .published = true,
           .series = EventType::must_run,
           .object = object_to_final_list}};
}

}  // namespace tuos
