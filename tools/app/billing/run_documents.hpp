#pragma once

#include <functional>
#include <thread>

#include "domain/progress.hpp"
#include "projections/recomputed_run.hpp"
#include "tools/app/billing/allocation_documents.hpp"

namespace tuos {

/// The files of an issued run's statements. Their bytes depend on the run alone.
class RunDocuments {
 public:
  enum class Wanted : std::uint8_t { some, all };
  /// Recomputes the run, and throws Discrepancy unless it comes out as issued. Meanwhile it works out the allocation,
  /// and if all statements are wanted, begins on their files of it.
  RunDocuments(const LogView& view, const RunId& id, Wanted wanted = Wanted::some);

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

 private:
  void work_ahead(Wanted wanted, const std::stop_token& stop) noexcept;

  void for_each_day(std::size_t statements,
                    const std::function<void(const SettledDay&, const Curve<std::string>&, std::size_t)>& visit) const;

  Lazy<AllocationDocuments> allocation_;
  ByName<AllocationDocuments::Files> made_ahead_;  ///< By statement number.
  std::jthread ahead_;                             ///< Runs only during construction.
  RecomputedRun recomputed_;
};

}  // namespace tuos
