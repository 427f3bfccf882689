#include "tools/use_cases/statement_export.hpp"

#include <filesystem>
#include <set>

#include "projections/parallel.hpp"
#include "projections/recomputed_run.hpp"
#include "projections/run_allocation.hpp"
#include "tools/documents/allocation_tables.hpp"
#include "tools/documents/statement_text.hpp"
#include "tools/documents/supporting_data.hpp"
#include "tools/system/files.hpp"
#include "tools/use_cases/runs.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

/// Lists the files of an export, so that the next one into the same folder can remove those and no others.
constexpr const char* contents_file = "contents.txt";

class AccountFolder {
 public:
  AccountFolder(const std::string& parent, const Statement& its)
      : statement(&its), path(parent + "/" + safe_file_name(its.account)) {
    make_folder(path);
    if (!path_exists(file(contents_file))) return;
    const std::string earlier = "\n" + read_file(file(contents_file));
    for (const fs::path& each : std::set<fs::path>(fs::directory_iterator(path), {})) {
      if (earlier.find("\n" + each.filename().string() + "\n") != std::string::npos) fs::remove(each);
    }
    fs::remove(file(contents_file));
  }

  void write(const std::string& name, std::string_view bytes) {
    if (written.insert(name).second) {
      append_to_file(file(contents_file), name + "\n");
      write_file(file(name), bytes);
    } else {
      append_to_file(file(name), bytes);
    }
  }

  void add_day(const SettledDay& day, const Curve<std::string>& interval_ends) {
    ByName<std::string> texts;
    for (const Posting& posting : day.postings(statement->account)) {
      const std::string name = std::string(posting.rule->name) + ".csv";
      std::string& text = texts[name];
      if (text.empty() && !written.contains(name)) text = supporting_header(*posting.rule);
      put_supporting_rows(text, posting, interval_ends);
    }
    for (const auto& [name, text] : texts) write(name, text);
  }

  const Statement* statement;
  std::string path;
  std::set<std::string> written;

 private:
  std::string file(const std::string& name) const { return path + "/" + name; }
};

}  // namespace

Report export_statements(const Snapshot& snapshot, const RunId& id, const std::string& folder,
                         const std::string& account) {
  const RecomputedRun recomputed(snapshot, id);
  recomputed.require_same();
  const Run& run = recomputed.issued;
  std::vector<AccountFolder> folders;
  if (!account.empty()) {
    folders.emplace_back(folder, statement_of(run, account));
  } else {
    for (const Statement& statement : run.statements) folders.emplace_back(folder, statement);
  }

  for (const Date date : id.period.days()) {
    const auto day = recomputed.then.settle_day(date);
    Curve<std::string> interval_ends;
    for (int slot = 0; slot < slots_per_day; ++slot) interval_ends[slot] = Interval{date, slot}.text();
    in_order(
        folders.size(), snapshot.threads(), [&](std::size_t i) { folders[i].add_day(*day, interval_ends); }, nullptr);
  }

  // The statement comes last, so that a folder that has one is whole.
  const RunAllocation allocation(snapshot, id);
  Report report;
  report.data = Table{{"statement"}, {"account"}, {"folder"}};
  for (AccountFolder& each : folders) {
    const Statement& statement = *each.statement;
    const std::vector<Reconciled> lines = recomputed.basis.reconcile(statement);
    each.write("reconciliation.csv", reconciliation_table(lines).csv());
    if (const Table interest = interest_table(run, statement); !interest.empty())
      each.write("interest.csv", interest.csv());
    const ByName<Trades> trades = allocation.trades_of(statement.account);
    each.write("allocation.csv", allocation_table(trades, recomputed.then.reference().parties, id.period).csv());
    each.write("allocation-summary.csv", allocation_summary(trades, run, statement).csv());
    each.write("statement.csv", line_table({statement}).csv());
    each.write("statement.txt", statement_text(run, statement, lines));
    report.data.add({statement.number, statement.account, each.path});
  }
  report.say(fmt::format("Wrote {} of {} with supporting data to {}, a folder for each account.",
                         counted(folders.size(), "statement"), id.text(), folder));
  return report;
}

}  // namespace tuos
