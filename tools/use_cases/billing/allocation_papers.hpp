#pragma once

#include "projections/run_allocation.hpp"
#include "tools/documents/allocation_tables.hpp"
#include "tools/documents/workbook_writer.hpp"

namespace tuos {

/// The files of an issued run's allocation. They need its statements and its register, and no day to be settled.
class AllocationPapers {
 public:
  AllocationPapers(const Snapshot& snapshot, const RunId& id);

  const Run& run() const { return run_; }
  /// For all the run's workbooks, whose bytes never change once it is issued.
  Packer packer() const { return then_.formulas().packs_with_zlib ? Packer::zlib : Packer::libdeflate; }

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
  Snapshot then_;
  Counterparties counterparties_;
};

}  // namespace tuos
