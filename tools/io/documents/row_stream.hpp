#pragma once

#include <memory>

#include "domain/row_visitor.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// A table that may be too large to hold. Its reader asks for a few rows at a time.
class RowStream {
 public:
  virtual ~RowStream() = default;

  virtual std::vector<TableColumn> columns() const = 0;
  /// Visits the next few rows, which may be none. Returns false, and visits none, once all are given.
  virtual bool next(const RowVisitor& visit) = 0;
  /// About the rows given so far.
  virtual std::vector<Message> warnings() const = 0;

  void visit_all(const RowVisitor& visit) {
    while (next(visit)) continue;
  }
};

/// All its remaining rows.
Table table_from(RowStream& rows);

/// A stream's rows as the text of a file: JSON as `Table::json` has it, or in any other format CSV.
class StreamedText {
 public:
  /// `verbatim` leaves out the apostrophe that keeps a spreadsheet from running a name as a formula.
  StreamedText(std::unique_ptr<RowStream> rows, Format format, bool verbatim = false);

  /// Some tens of kilobytes, in whole rows. Empty at the end.
  std::string next();
  /// To follow what was given when the rest cannot be, so that no reader takes the file for a whole one.
  static constexpr std::string_view broken_end = "\"this file is cut off, because the rest could not be worked out";
  /// The file appears only when it is whole.
  void save(const std::string& path);

  std::size_t row_count() const { return count_; }
  std::vector<Message> warnings() const;

 private:
  void put_csv(std::string& out, RowCells cells);
  void put_json(std::string& out, RowCells cells) const;

  std::unique_ptr<RowStream> rows_;
  std::vector<TableColumn> columns_;
  bool is_json_;
  bool verbatim_;
  bool has_begun_ = false;
  bool has_ended_ = false;
  std::size_t count_ = 0;
  std::string guarded_;  ///< The first text that got an apostrophe.
};

}  // namespace tuos
