#include "tools/app/import/bank_statements.hpp"

#include <unordered_set>

#include "events/bank_events.hpp"
#include "events/sha256.hpp"
#include "projections/bank.hpp"
#include "tools/app/import/parse_file.hpp"
#include "tools/app/import/shared_cells.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// An entry is known by the bank's reference. One with none is known by its place, which is the balance that it leads
/// to. The day, the amount and a count go with either, since banks do use a reference twice.
void give_keys(ReadStatement& statement) {
  std::map<std::string, int> uses;
  Money balance = statement.head.opening;
  std::erase_if(statement.entries, [](const BankEntry& each) { return each.amount.zero(); });
  for (BankEntry& each : statement.entries) {
    balance += each.amount;
    const std::string likeness =
        fmt::format("{} {} {} {}", squeezed(statement.head.account), each.booked.date().text(), each.amount.text(),
                    each.reference.empty() ? "at " + balance.text() : "is " + each.reference);
    each.account = statement.head.account;
    each.key = to_hex(sha256({fmt::format("{} {}", ++uses[likeness], likeness)})).substr(0, 24);
    statement.head.entries.push_back(each.key);
  }
}

std::optional<Unreadable> fault_in_statement(const ReadStatement& statement, const BankAccount* account, Date today) {
  const auto foreign = std::ranges::find_if(statement.entries, [](const auto& each) { return each.currency != "PHP"; });
  if (statement.currency != "PHP" || foreign != statement.entries.end()) {
    const bool is_whole = statement.currency != "PHP";
    return Unreadable{is_whole ? statement.line : foreign->line,
                      fmt::format("this bank statement is in {}, and the books are in PHP",
                                  in_quotes(is_whole ? statement.currency : foreign->currency))};
  }
  if (account == nullptr)
    return Unreadable{statement.line, "this bank statement is for the unknown account " +
                                          in_quotes(statement.head.account) +
                                          "; register it for OPERATOR in a Bank accounts file"};
  if (account->holder != operator_account || account->use == BankUse::fees)
    return Unreadable{statement.line,
                      fmt::format("this bank statement is for {}, which is {}'s own and holds no market money",
                                  in_quotes(account->number), account->holder)};
  if (statement.head.days.to > today)
    return Unreadable{statement.line,
                      "this bank statement runs to " + statement.head.days.to.text() + ", which has not yet come"};
  return statement.fault;
}

std::string likeness_of(const BankStatement& statement) {
  return fmt::format("{} {} {} {} {} {}", squeezed(statement.account), statement.days.from.text(),
                     statement.days.to.text(), statement.opening.text(), statement.closing.text(),
                     to_hex(sha256({joined(statement.entries)})));
}

}  // namespace

Plan plan_bank_statements(const ParsedFiles& files, const ImportContext& context) {
  Plan plan;
  if (std::ranges::all_of(files, [](const auto& file) { return file->statements.empty(); })) return plan;
  std::unordered_set<std::string> known;
  const BankRecords held = bank_records(context.before);
  for (const BankEntry& each : held.entries) known.insert(each.key);
  for (const BankStatement& each : held.statements) known.insert(likeness_of(each));
  for (const auto& file : files) {
    Plan::Count& count = plan.counts[file.get()];
    const auto add = [&](Event event) {
      event.source = file->source;
      plan.events.push_back(std::move(event));
      ++count.events;
    };
    for (ReadStatement& statement : file->statements) {
      const BankAccount* account = context.reference.office.account(statement.head.account);
      if (const auto fault = fault_in_statement(statement, account, std::max(context.at, clock_now()).date())) {
        plan.problems.add(fault->in(file->path));
        continue;
      }
      const auto remark = [&](const std::string& text) {
        return fmt::format("{}, line {}: {}", printable(file->path), statement.line, text);
      };
      if (statement.pending > 0) file->notes.emplace_back("what is pending is not money yet, and is left out");
      if (!statement.has_opening)
        plan.warnings.emplace_back(
            remark("it has no opening balance, so only the statement before it can check its entries"));
      statement.head.account = account->number;
      give_keys(statement);
      if (known.insert(likeness_of(statement.head)).second) add(to_event(statement.head));
      for (const BankEntry& each : statement.entries) {
        const bool is_new = known.insert(each.key).second;
        count.rows += Tally::of(!is_new, true);
        count.centavos = count.centavos.value_or(0) + each.amount.units;
        if (is_new) add(to_event(each));
      }
    }
  }
  return plan;
}

Report show_bank_file(const std::string& path, const std::string& layouts, ReadOptions options) {
  Spool spool(64 * mebibyte);
  Report report;
  const auto read = [&](const std::string& named, std::string_view kind) {
    if (!path_exists(named)) throw Refusal("{} does not exist", printable(named));
    ParsedFiles files = read_files({.paths = {named}, .options = options}, 1, spool, report);
    Problems problems;
    for (const auto& file : files) {
      problems.add(file->problems);
      if (file->problems.count() == 0 && (file->kind == nullptr || file->kind->name != kind))
        problems.add({file->path, 0, "",
                      compose("it holds no {}, but {}", kind,
                              file->kind == nullptr ? file->skipped_as : std::string(file->kind->name))});
    }
    problems.refuse_if_any("it cannot be shown",
                           compose("try again; a bank's own table needs {}", input_for("layout", "FILE")));
    return files;
  };
  ByName<Recorded<BankLayout>> given;
  for (const auto& file : layouts.empty() ? ParsedFiles() : read(layouts, "bank-layouts")) {
    for (const Fact& each : file->facts) given[each.event.subject] = {read_bank_layout(each.event)};
  }
  options.bank_layouts = [&]() -> const auto& { return given; };
  Table table{{"account"}, {"booked"}, {"currency"}, {"amount", Cells::decimal}, {"reference"}, {"text"}, {"party"}};
  for (const auto& file : read(path, "bank-statements")) {
    for (const ReadStatement& statement : file->statements) {
      for (const ReadStatement::Line& each : statement.entries)
        table.add({statement.head.account, each.is_timed ? each.booked.text() : each.booked.date().text(),
                   each.currency, each.amount.text(), each.reference, each.text, each.party});
      if (statement.pending > 0)
        report.warnings.emplace_back(fmt::format("{}, line {}: {} pending, and left out", printable(file->path),
                                                 statement.line, statement.pending));
      if (!statement.fault) continue;
      report.warnings.push_back(
          compose("{}, line {}: {}", printable(file->path), statement.fault->line, statement.fault->cause));
      report.found_difference = true;
    }
  }
  report.add(std::move(table));
  if (!report.found_difference) report.say("The entries lead from the opening balance to the closing balance.");
  return report;
}

}  // namespace tuos
