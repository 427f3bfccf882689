#pragma once

#include <functional>

#include "domain/progress.hpp"
#include "projections/net_position.hpp"
#include "projections/recomputed_run.hpp"
#include "projections/run_allocation.hpp"
#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/documents/document.hpp"
#include "tools/io/documents/letterhead.hpp"
#include "tools/io/documents/run_packers.hpp"

namespace tuos {

/// The files of an issued run's statements. Their bytes depend on the run alone.
class RunDocuments {
 public:
  /// Recomputes the run, and throws Discrepancy unless it comes out as issued.
  RunDocuments(const LogView& view, const RunId& id);

  RunDocuments(const RunDocuments&) = delete;
  RunDocuments& operator=(const RunDocuments&) = delete;

  const Run& run() const { return recomputed_.issued; }

  using Statements = std::vector<const Statement*>;
  /// Takes a file's name and bytes. A name that comes again continues that file.
  using Sink = std::function<void(const std::string& name, std::string_view bytes)>;

  /// Supporting data by interval as a CSV file for each rule, to each statement's sink, from any thread.
  void write_supporting_data(const Statements& statements, const std::vector<Sink>& sinks,
                             const Progress& progress = nullptr) const;
  /// The same as one workbook, `supporting-data.xlsx`.
  void write_supporting_workbooks(const Statements& statements, const std::vector<Sink>& sinks,
                                  const Progress& progress = nullptr) const;
  /// The reconciliation, the allocation, and last the statement itself.
  void write_documents(const Statement& statement, const Sink& sink) const;
  /// The statement alone. That of a run that was `withdrawn` says so, in place of what is to be paid.
  Document document_of(const Statement& statement, bool withdrawn = false) const;

  /// A zip of a statement's files, which `list` adds in order of name.
  std::string zip(const ListMembers& list) const { return packers_.statement_files(list); }

 private:
  Letterhead letterhead_of(const Statement& statement) const;
  Document document_of(const Statement& statement, const std::vector<Reconciled>& lines, const Trades& traded,
                       const InterestWorkings& interest) const;
  void for_each_day(std::size_t statements,
                    const std::function<void(const SettledDay&, const Curve<std::string>&, std::size_t)>& visit) const;

  RecomputedRun recomputed_;
  RunAllocation allocation_;
  Counterparties counterparties_;
  RunPackers packers_;
  Lazy<ByName<NetPosition>> positions_;  ///< Empty for the calculations whose statements print none.
};

}  // namespace tuos
