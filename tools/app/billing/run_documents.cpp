#include "tools/app/billing/run_documents.hpp"

#include <atomic>
#include <set>

#include "domain/platform/threads.hpp"
#include "tools/io/documents/letterhead.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/documents/statement_text.hpp"
#include "tools/io/documents/supporting_data.hpp"
#include "tools/io/documents/workbook_writer.hpp"

namespace tuos {

namespace {

constexpr const char* position_heading = "Your net position at issue";

Table position_table(const NetPosition& position) {
  Table table{{"item"}, {"amount", Cells::decimal}};
  table.add({"All your statements of this run", position.run.text()});
  if (!position.owes.zero()) table.add({"Unpaid on earlier runs, with interest", position.owes.text()});
  if (!position.prepaid.zero()) table.add({"Prepaid", position.prepaid.text()});
  if (!position.owed.zero()) table.add({"Owed to you on earlier runs", position.owed.text()});
  table.add({"Net position", position.net().text()});
  return table;
}

/// A statement's own total is not what is to be paid, if other statements or a prepayment meet some of it.
void say_what_is_left(const Run& run, const Statement& statement, const NetPosition& position, Document& document) {
  const Money total = statement.total();
  const Money left = position.run.negative() ? -position.to_pay : position.run;
  if (left == total) return;
  const Document::Headline net = amount_due(run, {.lines = {{Charge::energy, {.amount = left}}}});
  document.headline = {
      net.label, net.figure,
      fmt::format("{}{}once for all your statements of this run{}. This statement's own total is {}", net.remark,
                  net.remark.empty() ? "" : ", ",
                  left == position.run ? "" : ", after what you have prepaid or are owed", pesos(total))};
}

}  // namespace

RunDocuments::RunDocuments(const LogView& view, const RunId& id)
    : recomputed_(view, id),
      allocation_(view, id),
      counterparties_(recomputed_.issued, recomputed_.then.reference().parties, allocation_.days()),
      packers_(recomputed_.then.formulas().version),
      positions_([this] {
        constexpr int first_calculation = 3;
        return run().order.calculation < first_calculation ? ByName<NetPosition>()
                                                           : net_positions(recomputed_.then, run());
      }) {
  recomputed_.require_same();
}

void RunDocuments::for_each_day(
    std::size_t statements,
    const std::function<void(const SettledDay&, const Curve<std::string>&, std::size_t)>& visit) const {
  for (const Date date : run().order.id.period.days()) {
    const auto day = recomputed_.then.settle_day(date);
    Curve<std::string> interval_ends;
    for (int slot = 0; slot < slots_per_day; ++slot) interval_ends[slot] = Interval{date, slot}.text();
    in_order(statements, recomputed_.then.threads(), [&](std::size_t i) { visit(*day, interval_ends, i); }, nullptr);
  }
}

void RunDocuments::write_supporting_data(const Statements& statements, const std::vector<Sink>& sinks,
                                         const Progress& progress) const {
  const std::size_t total = statements.size() * run().order.id.period.days().size();
  std::atomic<std::size_t> done = 0;
  std::vector<std::set<std::string>> begun(statements.size());
  for_each_day(statements.size(), [&](const SettledDay& day, const Curve<std::string>& interval_ends, std::size_t i) {
    // Kept from one statement to the next, since growing them anew costs as much as filling them.
    thread_local ByName<std::string> texts;
    for (auto& entry : texts) entry.second.clear();
    for (const Posting& posting : recomputed_.then.postings(day, statements[i]->party())) {
      const std::string name = std::string(posting.rule->name) + ".csv";
      if (begun[i].insert(name).second) texts[name] += supporting_columns(*posting.rule).csv();
      put_supporting_rows(texts[name], posting, interval_ends);
    }
    for (const auto& [name, text] : texts) {
      if (!text.empty()) sinks[i](name, text);
    }
    if (progress) progress("Intervals", ++done, total);
  });
}

void RunDocuments::write_supporting_workbooks(const Statements& statements, const std::vector<Sink>& sinks,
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
        [&](std::size_t i) { sinks[first + i]("supporting-data.xlsx", books[i].bytes(packers_.workbook)); }, nullptr);
    if (progress) progress("Workbooks", first + books.size(), statements.size());
  }
}

Letterhead RunDocuments::letterhead_of(const Statement& statement) const {
  return {recomputed_.then.reference().tax, statement.member, statement.total().negative()};
}

Document RunDocuments::document_of(const Statement& statement, const std::vector<Reconciled>& lines,
                                   const Trades& traded, const InterestWorkings& interest) const {
  Document document = statement_document(run(), statement, lines, traded, recomputed_.settled.days, interest);
  letterhead_of(statement).add_to(document);
  if (const NetPosition* position = find_in(*positions_, statement.member)) {
    say_what_is_left(run(), statement, *position, document);
    document.body.show(position_table(*position), position_heading);
  }
  return document;
}

Document RunDocuments::document_of(const Statement& statement, bool withdrawn) const {
  Document document =
      document_of(statement, recomputed_.basis.reconcile(statement), total_of(allocation_.trades_of(statement.party())),
                  recomputed_.basis.interest_on(statement));
  if (!withdrawn) return document;
  document.title = "WITHDRAWN: " + document.title;
  document.reference = "WITHDRAWN " + document.reference;
  document.headline = {"This statement was withdrawn", "Nothing is payable on it",
                       "It was for " + pesos(statement.total())};
  return document;
}

void RunDocuments::write_documents(const Statement& statement, const Sink& sink) const {
  const std::vector<Reconciled> lines = recomputed_.basis.reconcile(statement);
  sink("reconciliation.csv", reconciliation_table(lines).csv());
  const InterestWorkings interest = recomputed_.basis.interest_on(statement);
  if (const Table own = interest_table(run(), statement, interest); !own.empty()) sink("interest.csv", own.csv());
  if (!interest.corrections.empty()) sink("interest-corrected.csv", correction_table(interest).csv());

  const ByParty<Trades> trades = allocation_.trades_of(statement.party());
  const Trades total = total_of(trades);
  const Table pairs = counterparties_.allocation_table(trades);
  const Table summary = allocation_summary(total, run(), statement);
  WorkbookWriter book;
  book.add("summary", summary);
  book.add("allocation", pairs);
  sink("allocation.csv", pairs.csv());
  sink("allocation-summary.csv", summary.csv());
  sink("allocation.xlsx", book.bytes(packers_.workbook));

  const Letterhead head = letterhead_of(statement);
  const Document document = document_of(statement, lines, total, interest);
  std::string standing;
  if (const NetPosition* position = find_in(*positions_, statement.member)) {
    standing = fmt::format("\n{}\n{}Left to pay on this run: {}\n", position_heading,
                           position_table(*position).aligned(), pesos(position->to_pay));
  }
  sink("statement.csv", line_table({statement}).csv());
  sink("statement.txt", statement_text(run(), statement, lines, allocation_.days()) + standing + head.text());
  sink("statement.html", html_of(document));
  sink("statement.pdf", pdf_of(document));
}

}  // namespace tuos
