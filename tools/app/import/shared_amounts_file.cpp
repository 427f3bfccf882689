// The shared amounts of the operator's publication, which a member imports to settle its own bill.

#include <ranges>

#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "projections/publications.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

std::vector<Region> regions_cell(Row& row) {
  std::vector<Region> regions;
  for (const auto part : std::views::split(row.cell("regions"), ' ')) {
    const std::string_view name(part.begin(), part.end());
    if (const auto region = region_named(name)) {
      regions.push_back(*region);
    } else {
      row.fail("regions", in_quotes(name) + " is not a region");
    }
  }
  return regions;
}

std::vector<std::string> excepted_cell(Row& row) {
  try {
    if (!row.cell("except_nodes").empty()) return from_body<std::vector<std::string>>(row.cell("except_nodes"));
  } catch (const Discrepancy&) {
    row.fail("except_nodes", "it is not a list of nodes in JSON");
  }
  return {};
}

bool counts_nodes(ShareBasis basis) {
  using enum ShareBasis;
  return basis != surplus_share && basis != line && basis != nobody && basis != not_public;
}

SharedAmount shared_amount_in(Row& row, Date day) {
  const auto given = [&](const char* column) { return !row.cell(column).empty(); };
  SharedAmount shared{.market = market_cell(row),
                      .charge = row.choice<Charge>("charge"),
                      .item = row.text("item"),
                      .basis = row.choice<ShareBasis>("shared_by"),
                      .intervals = intervals_cells(row),
                      .regions = regions_cell(row),
                      .except = excepted_cell(row),
                      .rate = row.exact("rate")};
  if (given("amount") || given("total")) {
    shared.amount = row.exact("amount");
    shared.total = row.exact("total");
  }
  if (given("rounds_up_from"))
    shared.rounds_up_from = row.unsigned_number("rounds_up_from", Fraction{narrow(Fraction::one)});
  if (given("lowest_component")) shared.lowest = row.number("lowest_component", Price{4 * largest_price.units});
  if (!row.ok()) return shared;
  if (!is_shared(shared.charge)) row.fail("charge", "it is not one that members share");
  if (shared.total && shared.total->negative()) row.fail("total", "it is negative");
  const bool is_paid = shared.basis == ShareBasis::loss_paid || shared.basis == ShareBasis::congestion_paid;
  if (is_paid && !shared.lowest) row.fail("lowest_component", "it is blank, but what was paid is measured from it");
  if (counts_nodes(shared.basis) && shared.regions.empty() && !shared.rate.zero())
    row.fail("regions", "it is blank, so no node would have a part of the amount");
  if (!shared.rounds_up_from && (shared.intervals.first.day != day || shared.intervals.last.day != day))
    row.fail("last_interval_end", "the intervals are not in " + day.text());
  return shared;
}

/// The published prices are those that settlement used, and would take the place of those that it began with.
std::optional<Fault> refuse_in_operators_log(const ImportContext& context) {
  if (!has_computed_run(context.before) && publications_in(context.before).empty()) return std::nullopt;
  return Fault{"", "a publication is for a member's own database, and this one issues statements or publishes"};
}

Fact shared_amounts_fact(Date day, const std::vector<SharedAmount>& amounts, long line) {
  return {.line = line,
          .event = to_event(amounts, day),
          .compare =
              [day, amounts](const LogView& before) {
                std::vector<SharedAmount> held;
                for_each_in_force(before.day_events(day, {EventType::shared_amounts}),
                                  [&](EventType /*type*/, const Event& event) { held = read_shared_amounts(event); });
                Tally tally;
                (held.empty() ? tally.added : held == amounts ? tally.unchanged : tally.corrected) = amounts.size();
                return tally;
              },
          .check = refuse_in_operators_log};
}

RowReader open_shared_amounts(ParsedFile& file) {
  struct OfDay {
    long line = 0;
    std::vector<SharedAmount> amounts;
    std::map<std::tuple<Market, Charge, std::string, Interval, std::vector<Region>>, long> lines;
  };
  const auto days = std::make_shared<std::map<Date, OfDay>>();
  const auto read = [days, &file](Row& row) {
    file.count_fact();
    const Date day = row.day("day");
    SharedAmount shared = shared_amount_in(row, day);
    if (!row.ok()) return;
    OfDay& listed = days->try_emplace(day, OfDay{row.line()}).first->second;
    const auto [first, is_new] =
        listed.lines.try_emplace({shared.market, shared.charge, shared.item + " " + name_of(shared.basis),
                                  shared.intervals.last, shared.regions},
                                 row.line());
    // Two decisions on one claim can be billed in one period.
    if (!is_new && shared.charge != Charge::compensation_recovery)
      return row.fail("item", fmt::format("line {} has the same item for the same interval", first->second));
    listed.amounts.push_back(std::move(shared));
  };
  const auto finish = [days, &file] {
    for (const auto& [day, listed] : *days) file.facts.push_back(shared_amounts_fact(day, listed.amounts, listed.line));
  };
  return {.read = read, .finish = finish};
}

}  // namespace

std::vector<FileKind> shared_amounts_kinds() {
  return {{.name = "shared-amounts",
           .columns = {"day", "charge", "item", "shared_by", "first_interval_end", "last_interval_end", "regions",
                       "rate", "amount", "total", "rounds_up_from", "lowest_component", "except_nodes", "market"},
           .required = 8,
           .open = open_shared_amounts}};
}

}  // namespace tuos
