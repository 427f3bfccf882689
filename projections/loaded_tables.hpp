#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/moment.hpp"
#include "domain/names.hpp"
#include "domain/provenance.hpp"
#include "domain/row_visitor.hpp"

namespace tuos {

enum class LoadedTable : std::uint8_t { prices, readings, contracts, balances, securities };
constexpr auto names_of(LoadedTable /*tag*/) {
  return name_list("prices", "readings", "contracts", "balances", "securities");
}
constexpr bool is_by_day(LoadedTable table) { return table < LoadedTable::balances; }

/// A trading day of a table, or the whole of one that has no days.
struct LoadedPart {
  LoadedTable table = LoadedTable::prices;
  std::optional<Date> day;
  Position position = 0;    ///< Its rows are those of the log up to here.
  Moment at;                ///< The time of the question, to the minute.
  bool is_current = false;  ///< No later event can have changed its rows.

  std::string text() const { return name_of(table) + (day ? " of " + day->text() : ""); }
  bool is_same(const LoadedPart& other) const { return table == other.table && day == other.day; }
};

/// The SQL tables whose rows follow from many events, and so are loaded on request and not with each write. SQL refuses
/// to read a table that has a part which is not current.
class LoadedTables {
 public:
  /// Gives the rows that a part should have, in the order of its table's columns, less the trading day.
  using PartRows = std::function<void(const LoadedPart&, const RowVisitor&)>;
  /// From the parts that are there, gives those that are to be. One that it calls current is left as it is.
  using Plan = std::function<std::vector<LoadedPart>(const std::vector<LoadedPart>&)>;

  virtual ~LoadedTables() = default;

  virtual std::vector<LoadedPart> loaded_parts() const = 0;
  /// Whether the table has exactly these rows for the part.
  virtual bool holds(const LoadedPart& part, const PartRows& rows) const = 0;
  /// Those with rows that belong to no part.
  virtual std::vector<std::string> tables_with_stray_rows() const = 0;
  /// All or nothing, one load at a time, and without holding up the log's writers. Returns how many rows it wrote.
  virtual std::size_t load(const Plan& plan, const PartRows& rows) const = 0;
};

}  // namespace tuos
