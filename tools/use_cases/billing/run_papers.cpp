#include "tools/use_cases/billing/run_papers.hpp"

#include <atomic>
#include <set>

#include "projections/parallel.hpp"
#include "tools/documents/csv_writer.hpp"
#include "tools/documents/letterhead.hpp"
#include "tools/documents/statement_paper.hpp"
#include "tools/documents/statement_text.hpp"
#include "tools/documents/supporting_data.hpp"
#include "tools/documents/workbook_writer.hpp"

namespace tuos {

RunPapers::RunPapers(const Snapshot& snapshot, const RunId& id)
    : RunPapers(snapshot, id, std::async(snapshot.threads() > 1 ? std::launch::async : std::launch::deferred, [&] {
                  return RunAllocation(snapshot, id);
                })) {}

RunPapers::RunPapers(const Snapshot& snapshot, const RunId& id, std::future<RunAllocation> allocation)
    : recomputed_(snapshot, id),
      allocation_(allocation.get()),
      counterparties_(run(), recomputed_.then.reference().parties) {
  recomputed_.require_same();
}

void RunPapers::for_each_day(
    std::size_t statements,
    const std::function<void(const SettledDay&, const Curve<std::string>&, std::size_t)>& visit) const {
  for (const Date date : run().order.id.period.days()) {
    const auto day = recomputed_.then.settle_day(date);
    Curve<std::string> interval_ends;
    for (int slot = 0; slot < slots_per_day; ++slot) interval_ends[slot] = Interval{date, slot}.text();
    in_order(statements, recomputed_.then.threads(), [&](std::size_t i) { visit(*day, interval_ends, i); }, nullptr);
  }
}

void RunPapers::write_supporting_data(const Statements& statements, const std::vector<Sink>& sinks,
                                      const Progress& progress) const {
  const std::size_t total = statements.size() * run().order.id.period.days().size();
  std::atomic<std::size_t> done = 0;
  std::vector<std::set<std::string>> begun(statements.size());
  for_each_day(statements.size(), [&](const SettledDay& day, const Curve<std::string>& interval_ends, std::size_t i) {
    ByName<std::string> texts;
    for (const Posting& posting : recomputed_.then.postings(day, statements[i]->party())) {
      const std::string name = std::string(posting.rule->name) + ".csv";
      if (begun[i].insert(name).second) texts[name] = supporting_columns(*posting.rule).csv();
      put_supporting_rows(texts[name], posting, interval_ends);
    }
    for (const auto& [name, text] : texts) sinks[i](name, text);
    if (progress) progress("Intervals", ++done, total);
  });
}

void RunPapers::write_supporting_workbooks(const Statements& statements, const std::vector<Sink>& sinks,
                                           const Progress& progress) const {
  // A workbook is held whole until it is written, so only a few are made at a time.
  constexpr std::size_t at_a_time = 8;
  for (std::size_t first = 0; first < statements.size(); first += at_a_time) {
    std::vector<WorkbookWriter> books(std::min(at_a_time, statements.size() - first));
    for (std::size_t i = 0; i < books.size(); ++i) {
      books[i].add("reconciliation", reconciliation_table(recomputed_.basis.reconcile(*statements[first + i])));
    }
    for_each_day(books.size(), [&](const SettledDay& day, const Curve<std::string>& interval_ends, std::size_t i) {
      for (const Posting& posting : recomputed_.then.postings(day, statements[first + i]->party())) {
        books[i].add(std::string(posting.rule->name), supporting_table(posting, interval_ends));
      }
    });
    in_order(
        books.size(), recomputed_.then.threads(),
        [&](std::size_t i) { sinks[first + i]("supporting-data.xlsx", books[i].bytes()); }, nullptr);
    if (progress) progress("Workbooks", first + books.size(), statements.size());
  }
}

void RunPapers::write_documents(const Statement& statement, const Sink& sink) const {
  const std::vector<Reconciled> lines = recomputed_.basis.reconcile(statement);
  sink("reconciliation.csv", reconciliation_table(lines).csv());
  if (const Table interest = interest_table(run(), statement); !interest.empty()) sink("interest.csv", interest.csv());

  const ByParty<Trades> trades = allocation_.trades_of(statement.party());
  const Table summary = allocation_summary(trades, run(), statement);
  WorkbookWriter book;
  book.add("summary", summary);
  CsvWriter pairs(Counterparties::columns());
  const auto add_to_sheet = book.sheet("allocation", Counterparties::columns(), trades.size());
  counterparties_.for_each_row(trades, [&](RowView row) {
    pairs.add(row);
    add_to_sheet(row);
  });
  sink("allocation.csv", pairs.text);
  sink("allocation-summary.csv", summary.csv());
  sink("allocation.xlsx", book.bytes());

  const Letterhead head(recomputed_.then.reference().orders, statement.member, statement.total().negative());
  Paper paper = statement_paper(run(), statement, lines, trades, recomputed_.settled.days);
  head.add_to(paper);
  sink("statement.csv", line_table({statement}).csv());
  sink("statement.txt", statement_text(run(), statement, lines) + head.text());
  sink("statement.html", html_of(paper));
  sink("statement.pdf", pdf_of(paper));
}

}  // namespace tuos
