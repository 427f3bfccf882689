#pragma once

#include <bitset>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "projections/log_view.hpp"
#include "tools/app/import/staged_rows.hpp"
#include "tools/io/bank/read_statement.hpp"
#include "tools/io/readers/row.hpp"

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
  Fault(std::string in_column, Message why, Finder found = Finder::current())
      : column(std::move(in_column)), cause(std::move(why)), finder(found) {}

  Problem at(const std::string& file, long line) const { return {file, line, column, cause, finder}; }

  std::string column;
  Message cause;
  Finder finder;
};

/// Who may submit what, if the submitter is not the operator.
struct UploadRights {
  std::vector<std::string_view> kinds;
  std::vector<std::string> members;
  std::string provider;  ///< If not empty, its meters are those for which the metering register names it.

  /// Checked before anything is compared with the log, so that a refusal tells nothing of another's data.
  std::optional<Fault> check(EventType type, const std::string& subject, Date day, const Register& parties) const;
};

struct ImportContext {
  const LogView& before;
  const Reference& reference;  ///< With this import's own facts applied.
  Moment at;
  bool has_reason = false;
  const UploadRights* rights = nullptr;
  std::span<const Event> planned;  ///< While facts are checked: those that this import would record.
  Lazy<Grid> grid;                 ///< While facts are checked: the network with those.
  /// While facts are checked: the members that have something to pay by a time on each day.
  Lazy<std::set<std::pair<Date, std::string>>> due_days;
  bool summarises = false;  ///< Whether each file's totals and what it replaces are wanted.
};

/// Gives a caution, or nothing.
using FactCaution = std::function<Message(const ImportContext& context)>;

/// A row, or a few, that make one event with no block.
struct Fact {
  long line = 0;
  Event event;
  /// Two facts with the same type and identity conflict if they differ and their extents overlap.
  std::string identity;        ///< Empty for the event's subject.
  std::pair<int, int> extent;  ///< The first and the last of its days or slots.
  std::function<Tally(const LogView& before)> compare;
  /// Optional. The records in force whose place it takes, as events.
  std::function<std::vector<Event>(const LogView& before)> replaced;
  std::bitset<64> blank;  ///< The kind's columns in which its row has no value.
  /// Optional. It is asked only of a fact that changes something.
  std::function<std::optional<Fault>(const ImportContext& context)> check;
  /// They are asked only of a fact that changes something.
  std::vector<FactCaution> cautions;
  /// Optional. If the row repeats one that has since been undone, and so is passed over: what to tell.
  std::function<Message(const LogView& before)> spent;
  /// Optional, for a fact with defaults. Makes the real one from the register and rules as earlier kinds leave them.
  std::function<Fact(const Reference& reference)> complete;

  bool is_dated() const { return extent != std::pair(0, 0); }
};

struct FileKind;

/// All that was read from one file, or from one member of a zip.
struct ParsedFile {
  explicit ParsedFile(Spool& spool) : rows(spool) {}

  std::string path;  ///< As the user would name it.
  Source source;
  const FileKind* kind = nullptr;
  ReadOptions options;
  std::string preamble;  ///< What a line above the header says of the rows.
  std::vector<Fact> facts;
  StagedRows rows;
  std::vector<ReadStatement> statements;  ///< A bank's.
  std::size_t rounded = 0;
  long doubtful_midnight = 0;  ///< As `Row` has it.
  Problems problems;
  std::vector<Message> warnings;
  std::vector<Message> notes;  ///< How it was taken, for the receipt.
  /// What it is, if it is one of the operator's that Tuos does not use. It then has no kind.
  Message skipped_as;
  std::size_t* facts_left = nullptr;  ///< While it is being read, if there is a limit.

  /// Throws PastLimit if there is no room for another row that is not an interval's values.
  void count_fact() const {
    if (facts_left != nullptr && (*facts_left)-- == 0) refuse_for_its_rows();
  }
  [[noreturn]] void refuse_for_its_rows() const;
};

/// Turns the rows of one file into facts or staged rows.
struct RowReader {
  std::function<void(Row&)> read;
  std::function<void()> finish;  ///< Optional.
  /// Optional. Sees each row first, and takes those that are not laid out as the header says. Returns whether it did.
  std::function<bool(Row&)> take_aside;
};

/// What a series may be checked against on one trading day.
struct DayContext {
  Date day;
  const Reference& reference;
  std::function<bool(const std::string& node)> priced;
  const UploadRights* rights = nullptr;
  const LogView& before;
};

/// Where a file's series goes.
struct DayRoute {
  EventType type;
  Labels labels;
  bool negated = false;              ///< Whether its first column changes sign on the way.
  int slots = 1;                     ///< Among how many intervals, up to a row's own, its first column is split.
  std::optional<Fault> unless_zero;  ///< What is wrong with any row that is not all zeros.
};

/// What an import does to one series on one day.
struct SeriesChange {
  Date day;
  const Labels& labels;
  SlotSet given;  ///< By all its files, for the whole group if events replace groups.
  SlotSet added;
  SlotSet corrected;
  /// Those of the day with its subject that are already in the log.
  std::function<std::vector<Event>()> events;
};

/// A kind of input file, known by its header. To add one, write its reader and list it in `file_kinds`.
struct FileKind {
  std::string_view name;
  /// `a|b` accepts either heading. Readers may refer to a column by its index here.
  std::vector<std::string_view> columns;
  std::size_t required = columns.size();  ///< How many of the leading columns a file must have.
  RowReader (*open)(ParsedFile& file) = nullptr;
  /// Published by the market operator: other columns are ignored, `EOF` ends it, and see `DateClues`.
  bool published = false;
  /// Optional. If a row is from another of the operator's lists with the same columns: what that list is, which is
  /// one static message for all its rows.
  const Message* (*other_list)(const Row& row) = nullptr;

  /// For interval values: the type of their events.
  std::optional<EventType> series;
  /// The file's heading for each column of those events, if it is not the column's own name.
  std::vector<std::string_view> value_headings;
  /// Optional. Checks a series' labels for one day, and fills in those that have a default.
  std::optional<Fault> (*resolve)(DayRoute& route, const DayContext& context) = nullptr;
  /// Optional. Why a change is not allowed, such as a deadline.
  std::optional<Fault> (*object)(const SeriesChange& change, const ImportContext& context) = nullptr;
  /// For a kind whose headings vary and whose columns go by position: the words, one of which its first line holds.
  std::vector<std::string_view> preambles;
  /// A heading that shows a file to be of another kind, even if it has all the columns of this one.
  std::string_view unless_column;
};

/// In the order in which an import applies them.
const std::vector<FileKind>& file_kinds();

std::vector<FileKind> register_file_kinds();
std::vector<FileKind> metering_register_kinds();
std::vector<FileKind> network_file_kinds();
std::vector<FileKind> capacity_file_kinds();
std::vector<FileKind> market_file_kinds();
std::vector<FileKind> instruction_file_kinds();
std::vector<FileKind> list_file_kinds();
std::vector<FileKind> shared_amounts_kinds();
std::vector<FileKind> trading_file_kinds();
std::vector<FileKind> meter_file_kinds();
std::vector<FileKind> upload_file_kinds();
std::vector<FileKind> order_file_kinds();
std::vector<FileKind> regulator_file_kinds();
std::vector<FileKind> tax_file_kinds();
std::vector<FileKind> offer_file_kinds();
std::vector<FileKind> opening_line_kinds();
std::vector<FileKind> opening_balance_kinds();
std::vector<FileKind> cash_file_kinds();
std::vector<FileKind> bank_file_kinds();
std::vector<FileKind> bank_statement_kinds();

std::optional<Fault> check_account(const std::string& account, const char* column, Date day, const Register& parties);
std::optional<Fault> check_node(const std::string& node, const char* column, Date day, const Register& parties);

/// The node must be registered or priced that day.
std::optional<Fault> check_priced(const std::string& node, const char* column, const DayContext& context);

/// For a series whose first label is a node that must be registered. One that a capacity list has retired may still
/// be given zeros.
std::optional<Fault> resolve_node(DayRoute& route, const DayContext& context);
/// Checks a contract's parties and nodes, and fills in a blank reference node.
std::optional<Fault> resolve_contract(DayRoute& route, const DayContext& context);
std::optional<Fault> object_to_late_correction(const SeriesChange& change, const ImportContext& context);

}  // namespace tuos
