#include "tools/io/stated/exported_statement.hpp"

#include <filesystem>
#include <set>
#include <sstream>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/io/stated/table_file.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

/// What follows a name at the start of a line of statement.txt.
std::string printed_field(const std::string& page, const std::string& name) {
  const std::size_t at = page.find("\n" + name + "  ");
  if (at == std::string::npos) return "";
  const std::size_t from = at + 1 + name.size();
  return normal_text(page.substr(from, page.find_first_of("\r\n", from) - from));
}

void read_statement_lines(ExportedStatement& statement, Problems& problems) {
  bool has_total = false;
  const std::string path = statement.file("statement.csv");
  read_columns(path, {"statement", "account", "charge", "mwh", "amount", "note"}, problems, [&](Row& row) {
    statement.number = row.text("statement");
    statement.account = row.id("account");
    const Money amount = row.number("amount", largest_amount);
    if (row.cell("charge") == "total") {
      has_total = true;
      statement.total = amount;
      return;
    }
    auto charge = row.choice<Charge>("charge");
    if (charge == Charge::line_rental && row.cell("note") == "memo") charge = Charge::line_rental_memo;
    statement.lines[charge] += {row.cell("mwh").empty() ? Energy{} : row.number("mwh", Energy{INT64_MAX / 16}), amount};
  });
  if (!has_total && problems.count() == 0) problems.add({path, 0, "", "it is cut off: it has no total"});
}

void read_reconciliation(ExportedStatement& statement, Problems& problems) {
  const std::vector<const Rule*> rules = statement.rules();
  const bool bills_rental = std::ranges::count(rules, Charge::line_rental, &Rule::charge) > 0;
  read_columns(statement.file("reconciliation.csv"),
               {"charge", "exact_sum", "rounded", "closing", "billed_before", "amount"}, problems, [&](Row& row) {
                 auto charge = row.choice<Charge>("charge");
                 // The memo has the same name as the line that the hourly rulebook bills, and comes after it.
                 const bool may_be_billed = bills_rental || statement.lines.contains(charge);
                 if (charge == Charge::line_rental && (!may_be_billed || statement.reconciliation.contains(charge)))
                   charge = Charge::line_rental_memo;
                 const auto money = [&](const char* column) { return row.number(column, largest_amount); };
                 statement.reconciliation[charge] = {.charge = charge,
                                                     .exact = row.exact("exact_sum"),
                                                     .rounded = money("rounded"),
                                                     .closing = money("closing"),
                                                     .billed_before = money("billed_before"),
                                                     .line = {{}, money("amount")}};
               });
}

/// A file that was written and has gone is a difference to report.
bool lists_supporting_data(const ExportedStatement& statement) {
  const std::string path = statement.file("contents.txt");
  std::istringstream names(path_exists(path) ? read_file(path) : "");
  for (std::string name; std::getline(names, name);) {
    if (rule_named(fs::path(name).stem().string()) != nullptr) return true;
  }
  return false;
}

ExportedStatement read_folder(const std::string& folder, Problems& problems) {
  ExportedStatement statement{.folder = folder};
  read_statement_lines(statement, problems);
  read_reconciliation(statement, problems);
  const auto has_terms = [](const auto& entry) { return !is_tax(entry.first) && !entry.second.exact.zero(); };
  if (statement.rules().empty() && !lists_supporting_data(statement) &&
      std::ranges::any_of(statement.reconciliation, has_terms))
    problems.add({folder, 0, "",
                  "it has no supporting data, as after " + advice(Op::statement_export, {{"no_supporting_data"}})});
  const std::string path = statement.file("statement.txt");
  const std::string page = path_exists(path) ? read_file(path) : "";
  const auto run = RunId::parse(printed_field(page, "Run"));
  const auto issued = Moment::parse(printed_field(page, "Issued"));
  if (!run || !issued) problems.add({path, 0, "", "it is missing, or does not name its run and when that was issued"});
  statement.run = run.value_or(RunId{});
  statement.issued = issued.value_or(Moment{});
  statement.has_releases = !printed_field(page, "Releases").empty();
  for (int version = 1; version < current_calculation; ++version) {
    if (printed_field(page, "Rulebook").ends_with(" version " + std::to_string(version)))
      statement.calculation = version;
  }
  return statement;
}

}  // namespace

std::vector<const Rule*> ExportedStatement::rules() const {
  std::vector<const Rule*> found;
  for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    if (const Rule* rule = rule_named(path.stem().string()); rule != nullptr && path.extension() == ".csv")
      found.push_back(rule);
  }
  return found;
}

std::vector<ExportedStatement> read_export(const std::string& folder) {
  const auto is_statement = [](const fs::path& path) {
    return fs::exists(path / "statement.csv") || fs::exists(path / "reconciliation.csv");
  };
  if (!fs::is_directory(folder))
    throw Refusal("{} is not a folder; name one that {} wrote{}", printable(folder), advice(Op::statement_export),
                  fs::is_regular_file(folder) ? ", or unpack the statement's zip into one" : "");
  Problems problems;
  std::vector<ExportedStatement> all;
  for (const fs::path& path :
       is_statement(folder) ? std::set<fs::path>{folder} : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    if (fs::is_directory(path) && is_statement(path)) all.push_back(read_folder(path.string(), problems));
  }
  problems.refuse_if_any("the export cannot be read", "try again, or ask for the export again");
  if (all.empty())
    throw Refusal("{} holds no statement.csv, so it is not from {}", printable(folder), advice(Op::statement_export));
  std::ranges::stable_sort(all, {}, &ExportedStatement::account);
  return all;
}

void read_supporting_data(const ExportedStatement& statement, const Rule& rule, Problems& problems,
                          const std::function<void(Row&, Interval)>& visit) {
  std::vector<std::string_view> columns{rule.timeless ? "day" : "interval_end"};
  columns.insert(columns.end(), rule.labels.begin(), rule.labels.end());
  columns.insert(columns.end(), rule.figures.begin(), rule.figures.end());
  columns.emplace_back("amount");
  read_columns(statement.file(std::string(rule.name) + ".csv"), columns, problems, [&](Row& row) {
    const Interval interval = rule.timeless ? Interval{row.day(0)} : row.interval(0);
    if (row.ok() && !statement.run.period.range().contains(interval.day))
      row.fail(0, "it is not in " + statement.run.period.text());
    if (row.ok()) visit(row, interval);
  });
}

void add_stated(const ExportedStatement& statement, const StatedScope& scope, StatedFigures& figures) {
  Problems problems;
  for (const Rule* rule : statement.rules()) {
    const auto has = [&](std::string_view name) {
      return std::ranges::count(rule->labels, name) + std::ranges::count(rule->figures, name) > 0;
    };
    const char* node = has("node") ? "node" : has("reference_node") ? "reference_node" : nullptr;
    const bool has_mwh = has("mwh");
    const bool has_price = has("price");
    read_supporting_data(statement, *rule, problems, [&](Row& row, Interval interval) {
      if (scope.day && interval.day != *scope.day) return;
      const StatedRow stated{
          .account = statement.account,
          .charge = rule->charge,
          .node = node != nullptr ? row.id(node) : "",
          .time = StatedTime::around(interval, rule->timeless ? StatedTime::Span::day : StatedTime::Span::interval),
          .mwh = has_mwh ? std::optional(row.number("mwh", Energy{INT64_MAX / 1000})) : std::nullopt,
          .price = has_price ? std::optional(row.number("price", largest_price)) : std::nullopt,
          .amount = row.exact("amount")};
      if (row.ok()) figures.add(stated);
    });
  }
  problems.refuse_if_any("nothing was compared", "try again, or ask for the export again");
  figures.complete = true;
  figures.lines[statement.account];
  if (scope.day) return;
  const auto add_total = [&](Charge charge, Money amount) {
    std::optional<Money>& total = figures.line(statement.account, charge).total;
    total = total.value_or(Money{}) + amount;
  };
  for (const auto& [charge, line] : statement.lines) add_total(charge, line.amount);
  for (const auto& [charge, each] : statement.reconciliation) add_total(charge, each.billed_before);
}

}  // namespace tuos
