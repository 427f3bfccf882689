#include "tools/app/billing/allocation_documents.hpp"

#include "tools/io/documents/csv_writer.hpp"
#include "tools/io/documents/workbook_writer.hpp"

namespace tuos {

AllocationDocuments::AllocationDocuments(const LogView& view, const RunId& id)
    : allocation_(view, id),
      run_(view.run(view.run_header(id))),
      then_(view.as_for(run_.order)),
      counterparties_(run_, then_.reference().parties) {}

AllocationDocuments::Files AllocationDocuments::files_of(const Statement& statement) const {
  const ByParty<Trades> trades = allocation_.trades_of(statement.party());
  const Trades total = total_of(trades);
  const Table summary = allocation_summary(total, run_, statement);
  WorkbookWriter book;
  book.add("summary", summary);
  CsvWriter pairs(Counterparties::columns());
  const auto add_to_sheet = book.sheet("allocation", Counterparties::columns(), trades.size());
  counterparties_.for_each_row(trades, [&](RowView row) {
    pairs.add(row);
    add_to_sheet(row);
  });
  return {total, std::move(pairs.text), summary.csv(), book.bytes(packers().workbook)};
}

}  // namespace tuos
