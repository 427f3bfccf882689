#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "domain/rulebook.hpp"
#include "tools/import/staged_rows.hpp"
#include "tools/readers/row.hpp"

namespace tuos {

/// How rows compare with what was in force.
struct Tally {
  std::size_t added = 0;
  std::size_t unchanged = 0;
  std::size_t corrected = 0;

  static Tally of(bool known, bool same) {
    return {known ? 0U : 1U, known && same ? 1U : 0U, known && !same ? 1U : 0U};
  }
  std::size_t rows() const { return added + unchanged + corrected; }
  Tally& operator+=(const Tally& more) {
    return *this = {added + more.added, unchanged + more.unchanged, corrected + more.corrected};
  }
};

/// Why a row cannot be accepted, given the rest of the import and the log.
struct Fault {
  std::string column;
  std::string cause;
};

/// A row, or a few, that make one undated event.
struct Fact {
  long line = 0;
  Event event;
  /// Two facts of one type and subject conflict if they differ and their days overlap.
  DateRange days;
  std::function<Tally(const Reference& before)> compare;
  /// Optional. It sees the reference as it will be after the import.
  std::function<std::optional<Fault>(const Reference& after)> check;
};

struct FileKind;

/// All that was read from one file, or from one member of a zip.
struct ParsedFile {
  explicit ParsedFile(Spool& spool) : rows(spool) {}

  std::string path;  ///< As the user would name it.
  Source source;
  const FileKind* kind = nullptr;
  std::vector<Fact> facts;
  StagedRows rows;
  std::size_t rounded = 0;
  Problems problems;
  std::vector<std::string> warnings;
};

/// Turns the rows of one file into facts or staged rows.
struct RowReader {
  std::function<void(Row&)> read;
  std::function<void()> finish;  ///< Optional.
};

/// What a series may be checked against on one trading day.
struct DayContext {
  Date day;
  const Reference& reference;
  std::function<bool(const std::string& node)> priced;
};

/// A kind of input file, known by its header. To add one, write its reader and list it in `file_kinds`.
struct FileKind {
  std::string_view name;
  /// `a|b` accepts either heading. Readers may refer to a column by its index here.
  std::vector<std::string_view> columns;
  std::size_t required = 0;  ///< How many of the leading columns a file must have.
  RowReader (*open)(ParsedFile& file) = nullptr;
  /// Published by the market operator: dates have the month first, other columns are ignored, and `EOF` ends it.
  bool published = false;
  /// A first cell that ends the table; what follows it is not read.
  std::string_view end_mark;

  /// For interval values: the type of their events.
  std::optional<EventType> series;
  /// Optional. Checks a series' labels for one day, and fills in those that have a default.
  std::optional<Fault> (*resolve)(Labels& labels, const DayContext& context) = nullptr;
  /// Whether correcting it after the deadline of Rules 3.14.4.4 needs a recorded reason.
  bool has_correction_deadline = false;
};

/// In the order in which an import applies them.
const std::vector<FileKind>& file_kinds();

std::vector<FileKind> register_file_kinds();
std::vector<FileKind> market_file_kinds();
std::vector<FileKind> trading_file_kinds();

std::optional<Fault> check_account(const std::string& account, const char* column, Date day, const Register& parties);
std::optional<Fault> check_node(const std::string& node, const char* column, Date day, const Register& parties);

}  // namespace tuos
