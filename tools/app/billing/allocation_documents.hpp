#pragma once

#include "projections/run_allocation.hpp"
#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/documents/workbook_writer.hpp"

namespace tuos {

/// The files of an issued run's allocation. They need its statements and its register, and no day to be settled.
class AllocationDocuments {
 public:
  AllocationDocuments(const LogView& view, const RunId& id);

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
  LogView then_;
  Counterparties counterparties_;
};

}  // namespace tuos
