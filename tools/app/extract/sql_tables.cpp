#include "tools/app/extract/sql_tables.hpp"

#include "domain/platform/threads.hpp"
#include "projections/loaded_tables.hpp"
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/extract/extracts.hpp"
#include "tools/app/prudential/securities.hpp"

namespace tuos {
namespace {

using Parts = std::vector<LoadedPart>;

/// Null for a store with no SQL.
const LoadedTables* tables_of(const Log& log) { return dynamic_cast<const LoadedTables*>(&log); }

/// Needs the view at the part's position.
void give_part(const LogView& view, const LoadedPart& part, const RowVisitor& visit) {
  const Viewer viewer(view);
  const DateRange days{part.day.value_or(dawn), part.day.value_or(dawn)};
  const auto give = [&](const Report& report) {
    for (const auto& row : report.data.rows()) visit(std::vector<std::string_view>(row.begin(), row.end()));
  };
  switch (part.table) {
    case LoadedTable::prices: return extract_prices(view, days)->visit_all(visit);
    case LoadedTable::readings: return extract_readings(view, viewer, days)->visit_all(visit);
    case LoadedTable::contracts: return extract_contracts(view, viewer, days)->visit_all(visit);
    case LoadedTable::balances: return give(ledger_balances(view, {part.at}));
    case LoadedTable::securities: return give(list_securities(view, part.at.date()));
  }
}

std::set<Period> periods_in(const Parts& parts) {
  std::set<Period> periods;
  for (const LoadedPart& part : parts) {
    if (part.day) periods.insert(Period::containing(*part.day));
  }
  return periods;
}

/// The books are always worked out again, since they move with time as well.
Parts parts_for(const std::set<Period>& periods, const Parts& held, Position position, Moment at) {
  const Moment minute = Moment::of(at.date(), at.second_of_day() / 60 * 60);
  Parts parts{{LoadedTable::balances, {}, position, minute}, {LoadedTable::securities, {}, position, minute}};
  for (const Period period : periods) {
    for (const Date day : period.days()) {
      for (const LoadedTable table : {LoadedTable::prices, LoadedTable::readings, LoadedTable::contracts}) {
        const LoadedPart due{table, day, position, minute};
        const auto serves = [&](const LoadedPart& each) { return each.is_same(due) && each.is_current; };
        const auto found = std::ranges::find_if(held, serves);
        parts.push_back(found == held.end() ? due : *found);
      }
    }
  }
  return parts;
}

Parts parts_after(const PeriodChoice& choice, const Parts& held, Position position, Moment at) {
  std::set<Period> periods = periods_in(held);
  for (const Period period : choice.dropped) {
    if (choice.added.contains(period)) throw UsageError("{} cannot be both loaded and dropped", period.text());
    periods.erase(period);
  }
  periods.insert(choice.added.begin(), choice.added.end());
  return parts_for(periods, held, position, at);
}

/// The log's end is read only once the load has its turn, so that a load that waited never goes back.
std::size_t load_at_end(const Session& session, const std::function<LogView(Position)>& view_at,
                        const std::function<Parts(const Parts&, Position)>& plan) {
  std::optional<LogView> view;
  return tables_of(session.log())
      ->load([&](const Parts& held) { return plan(held, view.emplace(view_at(session.log().size())).position()); },
             [&](const LoadedPart& part, const RowVisitor& visit) { give_part(*view, part, visit); });
}

Table period_table(const Parts& parts) {
  Table table{{"period"}, {"from"}, {"to"}};
  for (const Period period : periods_in(parts))
    table.add({period.text(), period.first_day().text(), period.last_day().text()});
  return table;
}

}  // namespace

Report load_sql_tables(const Session& session, const PeriodChoice& choice) {
  const Log& log = session.log();
  if (tables_of(log) == nullptr) throw Refusal("this store has no SQL tables");
  Report report;
  Parts parts;
  const auto plan = [&](const Parts& held, Position position) {
    parts = parts_after(choice, held, position, session.settings.at);
    const std::vector<Period> traded = log.periods(position);
    for (const Period period : choice.added) {
      if (std::ranges::count(traded, period) == 0)
        report.warnings.emplace_back("the log has no trading data of " + period.text() + " yet");
    }
    for (const Period period : choice.dropped) {
      if (!periods_in(held).contains(period)) report.warnings.emplace_back(period.text() + " was not loaded");
    }
    return parts;
  };
  if (session.settings.dry_run) {
    plan(tables_of(log)->loaded_parts(), log.size());
    std::set<Date> days;
    for (const LoadedPart& part : parts) {
      if (part.day && !part.is_current) days.insert(*part.day);
    }
    report.add(period_table(parts));
    report.announce(fmt::format("Dry run: nothing was loaded. The balances, the securities and {} would be worked out.",
                                counted(days.size(), "trading day")));
    return report;
  }
  const std::size_t rows = load_at_end(session, [&](Position end) { return session.view_at(end); }, plan);
  report.add(period_table(parts));
  report.announce(fmt::format("Wrote {}. tuos_views has the balances, the securities and {} up to position {}.",
                              counted(rows, "row"), counted(periods_in(parts).size(), "period"),
                              parts.front().position));
  return report;
}

std::size_t rebuild_sql_tables(const Session& session) {
  const LoadedTables* tables = tables_of(session.log());
  if (tables == nullptr || (tables->loaded_parts().empty() && tables->tables_with_stray_rows().empty())) return 0;
  return load_at_end(
      session, [&](Position end) { return session.from_events_alone(end); },
      [&](const Parts& held, Position end) {
        Parts parts = parts_for(periods_in(held), held, end, session.settings.at);
        for (LoadedPart& part : parts) part = {part.table, part.day, end, parts.front().at};
        return parts;
      });
}

std::vector<std::string> sql_table_differences(const Log& log, const LogView& now) {
  constexpr std::size_t most_named = 10;
  const LoadedTables* tables = tables_of(log);
  if (tables == nullptr) return {};
  const Parts parts = tables->loaded_parts();
  const Position end = log.size();
  const auto fault_in = [&](std::size_t i) -> std::string {
    const LoadedPart& part = parts[i];
    if (part.position < 0 || part.position > end) return "claim a position that the log does not have";
    if (part.position > now.position()) return "";
    const LogView then = now.at(part.position);
    if (tables->holds(part, [&](const LoadedPart& each, const RowVisitor& visit) { give_part(then, each, visit); }))
      return "";
    // It may have been loaded again or dropped meanwhile.
    const bool is_as_listed = std::ranges::any_of(tables->loaded_parts(), [&](const LoadedPart& each) {
      return each.is_same(part) && each.position == part.position && each.at == part.at;
    });
    return is_as_listed ? fmt::format("are not what the log gave at position {}", part.position) : "";
  };
  const std::vector<std::string> faults = parallel_map(parts.size(), now.threads(), fault_in);
  std::vector<std::string> differences;
  for (std::size_t i = 0; i < parts.size() && differences.size() < most_named; ++i) {
    if (!faults[i].empty()) differences.push_back(fmt::format("the {} in tuos_views {}", parts[i].text(), faults[i]));
  }
  for (const std::string& name : tables->tables_with_stray_rows())
    differences.push_back(fmt::format("the {} in tuos_views have rows that were never loaded", name));
  return differences;
}

}  // namespace tuos
