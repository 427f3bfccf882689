#pragma once

#include "projections/run_allocation.hpp"
#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/documents/run_packers.hpp"

namespace tuos {

/// The files of an issued run's allocation. They need its statements and its register, and no day to be settled.
class AllocationDocuments {
 public:
  AllocationDocuments(const LogView& view, const RunId& id);

  RunPackers packers() const { return RunPackers(then_.formulas().version); }

  struct Files {
    Trades total;
    std::string pairs_csv;
    std::string summary_csv;
    std::string workbook;
  };
  Files files_of(const Statement& statement) const;

 private:
  RunAllocation allocation_;
  Run run_;
  LogView then_;
  Counterparties counterparties_;
};

}  // namespace tuos
