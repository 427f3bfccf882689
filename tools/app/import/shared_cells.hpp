#pragma once

#include "events/cash_events.hpp"
#include "events/reference_events.hpp"
#include "tools/app/import/file_kind.hpp"

// What the readers of several kinds of file have in common.

namespace tuos {

/// LUZON, or CLUZ as some of the operator's files have it.
inline std::optional<Region> region_named(std::string_view text) {
  static constexpr auto codes = name_list("CLUZ", "CVIS", "CMIN");
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (same_letters(codes[i], text)) return static_cast<Region>(i);
  }
  return named<Region>(text);
}

[[gnu::always_inline]] inline Region region_cell(Row& row, Row::Field field) {
  const auto region = row.cell(field).size() == 4 ? region_named(row.cell(field)) : std::nullopt;
  return region ? *region : row.choice<Region>(field);
}

/// SYSTEM or a region's name, if the text is one.
inline std::optional<std::string> market_area(std::string_view text) {
  if (same_letters(text, whole_system)) return whole_system;
  const auto region = region_named(text);
  return region ? std::optional(name_of(*region)) : std::nullopt;
}

/// The columns `first_interval_end` and `last_interval_end`, which may be ten years apart at most.
inline IntervalRange intervals_cells(Row& row) {
  const IntervalRange range{row.interval("first_interval_end"), row.interval("last_interval_end")};
  if (row.ok() && range.last < range.first) row.fail("last_interval_end", "it is before the first interval");
  if (row.ok() && range.last.day - range.first.day > 3660)
    row.fail("last_interval_end", "it is more than ten years after the first");
  return range;
}

/// Blank is zero, for a column that a file may do without.
template <class Number>
Number optional_number(Row& row, Row::Field field, Number largest) {
  return row.cell(field).empty() ? Number{} : row.unsigned_number(field, largest);
}

/// Calls `visit(interval, part)` for the `count` intervals up to `last`. The remainder goes in the last.
template <class Visit>
void spread(Energy total, Interval last, int count, const Visit& visit) {
  const std::int64_t each = total.units / count;
  for (int back = count - 1; back > 0; --back) visit(Interval{last.day, last.slot - back}, each);
  visit(last, total.units - each * (count - 1));
}

/// For a file of one name, one time and one value, in that order among its kind's columns.
template <auto largest>
void stage_value(Row& row, StagedRows& rows) {
  const std::string_view name = row.id(0);
  const Interval interval = row.interval(1);
  const auto value = row.number(2, largest);
  if (row.ok()) rows.add(row.line(), {name}, interval, {value.units});
}

/// The name of an account or a member that is being registered.
inline std::string_view account_cell(Row& row, Row::Field field) {
  const std::string_view id = row.id(field);
  if (same_letters(id, operator_account)) row.fail(field, "OPERATOR is reserved for the market operator");
  return id;
}

inline std::optional<Fault> check_member(const std::string& member, const char* column, const ImportContext& context) {
  if (context.reference.parties.knows_member(member)) return std::nullopt;
  return Fault{column,
               compose("unknown member {}; {} lists the members", in_quotes(member), advice(Op::register_accounts))};
}

inline std::optional<Fault> check_member_or_operator(const std::string& member, const char* column,
                                                     const ImportContext& context) {
  return member == operator_account ? std::nullopt : check_member(member, column, context);
}

/// The column `amount`, which is never rounded.
inline Money centavos_cell(Row& row, bool is_signed) {
  const std::size_t rounded = row.rounded();
  const Money amount = is_signed ? row.number("amount", largest_amount) : row.unsigned_number("amount", largest_amount);
  if (row.rounded() != rounded)
    row.fail("amount", in_quotes(row.cell("amount")) + " is not a whole number of centavos");
  return amount;
}

template <class T>
Tally compare_with(const T* held, const T& value) {
  return Tally::of(held != nullptr, held != nullptr && *held == value);
}

/// For a record that replaces the one that `find(before)` points to, if any.
template <class Record, class Find>
Fact record_fact(const Record& record, const Find& find) {
  return {.event = to_event(record),
          .compare = [record, find](const LogView& before) { return compare_with<Record>(find(before), record); },
          .replaced =
              [find](const LogView& before) {
                const Record* held = find(before);
                return held == nullptr ? std::vector<Event>() : std::vector{to_event(*held)};
              }};
}

/// For a record that a later one with its id replaces.
template <class Order, class Part>
Fact order_fact(const Order& order, ByName<Recorded<Order>> Part::* kept, Part Reference::* part = &Reference::orders) {
  return record_fact(order, [id = order.id, kept, part](const LogView& before) {
    const Recorded<Order>* held = find_in(before.reference().*part.*kept, id);
    return held == nullptr ? nullptr : &held->value;
  });
}

/// The optional columns `from` and `to`.
inline DateRange days_cells(Row& row) {
  const DateRange days{row.day_or("from", dawn), row.day_or("to", eternity)};
  if (row.ok() && days.to < days.from) row.fail("to", "it is before `from`");
  return days;
}

/// The column `due`. A day alone means 15:00 (Rules 3.14.6).
inline std::optional<Moment> optional_due(Row& row) {
  if (row.cell("due").empty()) return std::nullopt;
  const Moment due = row.moment("due");
  return due.second_of_day() == 0 ? Moment::of(due.date(), 15 * 3600) : due;
}

inline Market market_cell(Row& row) {
  return row.cell("market").empty() ? Market::energy : row.choice<Market>("market");
}

/// `2026-06`, or a first of the month, which is what a spreadsheet makes of that.
inline Period period_cell(Row& row, const char* column) {
  if (const auto period = Period::parse(row.cell(column))) return *period;
  const auto day = Date::parse(row.cell(column).substr(0, 10));
  if (day && day->day_of_month() == 1) return Period::containing(*day);
  row.fail(column, in_quotes(row.cell(column)) + " is not a billing period; write it like 2026-06");
  return {};
}

inline RowReader facts_by(ParsedFile& file, std::function<Fact(Row&)> make) {
  return {[&file, make = std::move(make)](Row& row) {
    file.count_fact();
    Fact fact = make(row);
    fact.line = row.line();
    if (row.ok()) file.facts.push_back(std::move(fact));
  }};
}

template <Fact (*make)(Row&)>
RowReader fact_per_row(ParsedFile& file) {
  return facts_by(file, make);
}

/// The same for rows whose checks share some work, so that it is done once for the file and not once for each.
template <class Shared, Fact (*make)(Row&, const std::shared_ptr<Shared>&)>
RowReader fact_per_row_with(ParsedFile& file) {
  return facts_by(file, [shared = std::make_shared<Shared>()](Row& row) { return make(row, shared); });
}

template <void (*stage)(Row&, StagedRows&)>
RowReader values_per_row(ParsedFile& file) {
  return {[&file](Row& row) { stage(row, file.rows); }};
}

/// Empty unless it is a whole number from 1 to `most`. Some programs write 3 as 3.0.
inline std::optional<int> count_cell(Row& row, Row::Field field, int most) {
  const ParsedDecimal parsed = parse_decimal(row.plain(field), 0);
  if (parsed.outcome != ParsedDecimal::Outcome::exact || parsed.units < 1 || parsed.units > most) return std::nullopt;
  return static_cast<int>(parsed.units);
}

}  // namespace tuos
