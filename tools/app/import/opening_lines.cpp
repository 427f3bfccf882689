// What another system billed for past periods.

#include <memory>

#include "billing/statements/bill.hpp"
#include "billing/statements/hold_tax.hpp"
#include "billing/statements/opening.hpp"
#include "domain/apportion.hpp"
#include "tools/app/import/planned_opening.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

struct GivenLine {
  Line line;
  std::optional<Money> tax;  ///< The part of the tax lines that is due to a hold or a release.
  long row = 0;
};

/// One period's rows of a file. A member may be blank.
struct GivenPeriod {
  RunId run;
  std::optional<Moment> issued;
  std::optional<Moment> due;
  std::map<std::pair<LineKey, std::string>, GivenLine> lines;  ///< With the order, if it is a hold.
  long first_line = 0;
};

/// One whose held amounts do not add up to zero, with their sum.
std::optional<std::pair<std::string, Money>> order_out_of_balance(const Run& run) {
  ByName<Money> sums;
  for (const Statement& statement : run.statements) {
    for (const auto& [order, held] : statement.holds) sums[order] += held.amount;
  }
  for (const auto& [order, sum] : sums) {
    if (!sum.zero()) return std::pair(order, sum);
  }
  return std::nullopt;
}

Run given_run(const GivenPeriod& given, const Reference& reference) {
  const Period period = given.run.period;
  const Timetable dates = timetable(period, reference.rules, given.run.market);
  Run run{.order = {.id = given.run,
                    .calculation = current_calculation,
                    .issued = given.issued.value_or(Moment::of(dates.final)),
                    .given = true},
          .due = given.due.value_or(dates.payment.due),
          .payout = given.due ? given.due->date() + 1 : dates.payment.payout};
  ByParty<Statement> statements;
  bool gives_held_tax = false;
  for (const auto& [name, entry] : given.lines) {
    const auto& [key, order] = name;
    const Party party = key.member.empty() ? reference.parties.holder(key.account, period.last_day()) : key.party();
    const auto account = reference.parties.account_of(party, period.range());
    const Statement blank{
        .account = party.account, .name = account ? account->name : party.account, .member = party.member};
    Statement& statement = statements.try_emplace(party, blank).first->second;
    statement.lines[key.charge] += entry.line;
    (key.charge == Charge::held ? statement.held_tax : statement.released_tax) += entry.tax.value_or(Money{});
    if (key.charge != Charge::held) continue;
    statement.holds[order].amount += entry.line.amount;
    gives_held_tax |= entry.tax.has_value();
  }
  for (auto& entry : statements) run.statements.push_back(std::move(entry.second));
  if (gives_held_tax || order_out_of_balance(run)) return run;
  const ByParty<Money> held_tax = tax_on_holds(held_period_of({run}, period), reference);
  for (Statement& each : run.statements) each.held_tax = value_in(held_tax, each.party());
  return run;
}

std::optional<Fault> check_lines_balance(const Lines& lines, Cycle cycle) {
  std::map<Charge, Money> sums;
  for (const auto& [key, line] : lines) {
    if (!is_memo(key.charge)) sums[key.charge] += line.amount;
  }
  if (total_of(sums).zero()) return std::nullopt;
  std::vector<std::string> parts;
  for (const auto& [charge, sum] : sums) {
    if (!sum.zero()) parts.push_back(name_of(charge) + " " + group_thousands(sum.text()));
  }
  return Fault{"amount",
               fmt::format("the lines of {} do not balance: they add up to {}, not zero ({}). Give all of a period's "
                           "lines in one file, those of OPERATOR too",
                           cycle.text(), pesos(total_of(sums)), joined(parts))};
}

std::optional<Fault> check_given_run(const Run& run, const ImportContext& context) {
  const RunId& id = run.order.id;
  if (id.period.last_day() >= std::min(context.at, run.order.issued).date())
    return Fault{"opening_period", id.period.text() + " had not ended when it was issued or is imported"};
  if (id.market == Market::reserve && !context.reference.rules.bills_reserve_apart(id.period.range())) {
    return Fault{"opening_period",
                 fmt::format("reserve is not billed apart in {}; set the parameter reserve_billing to "
                             "separate, or give these lines with the energy market's",
                             id.period.text())};
  }
  for (const RunHeader& header : context.before.run_headers()) {
    const RunOrder& held = header.run.order;
    if (held.id.cycle() != id.cycle() || held.id.kind == RunKind::adjustment || (held.given && held.id == id)) continue;
    return Fault{"opening_period", compose("{} already has the run {}; {} if that was an error", id.cycle().text(),
                                           held.id.text(), advice(Op::withdraw, {{"run", held.id.text()}}))};
  }
  const RunId next = context.before.in(id.market).next_run(id.period, RunKind::final, never, {});
  if (id != next && context.before.openings_of(id.cycle()).empty())
    return Fault{"opening_period", "write it as " + next.text() + ", the next name for a final of that period"};
  for (const Statement& each : run.statements) {
    if (each.account == operator_account) continue;
    if (!context.reference.parties.knows_account(each.account))
      return Fault{"account", "unknown account " + in_quotes(each.account) + "; register it in an Accounts file"};
    if (auto fault = check_member(each.member, "member", context)) return fault;
  }
  if (const auto odd = order_out_of_balance(run)) {
    return Fault{"order", fmt::format("what {} holds in {} adds up to {}, not zero; give those who bear it too",
                                      odd->first, id.cycle().text(), pesos(odd->second))};
  }
  return check_lines_balance(run.lines(), id.cycle());
}

Tally compare_lines(const Run& run, const LogView& before) {
  const std::vector<Run> runs = before.runs(run.order.id.cycle());
  const Run* held = final_of(runs);
  const Lines lines = run.lines();
  if (held == nullptr || !held->order.given) return {.added = std::max<std::size_t>(lines.size(), 1)};
  const bool redated = held->order.id != run.order.id || held->order.issued != run.order.issued || held->due != run.due;
  const auto hold_alike = [](const Statement& a, const Statement& b) {
    return a.holds == b.holds && a.held_tax == b.held_tax && a.released_tax == b.released_tax;
  };
  std::size_t changed = redated ? lines.size() : difference(lines, held->lines()).size();
  if (changed == 0 && !std::ranges::equal(run.statements, held->statements, hold_alike)) changed = 1;
  return {.unchanged = lines.size() - std::min(changed, lines.size()), .corrected = changed};
}

Fact lines_fact(const GivenPeriod& given, const Reference& reference) {
  const auto run = std::make_shared<const Run>(given_run(given, reference));
  const auto replacing = [run](const ImportContext& context) -> std::string {
    const std::vector<Position> held = context.before.openings_of(run->order.id.cycle());
    if (held.empty()) return "";
    return fmt::format("this replaces all the opening lines of {} (event {})", run->order.id.cycle().text(),
                       held.back());
  };
  return {.line = given.first_line,
          .event = opening_event(*run),
          .compare = [run](const LogView& before) { return compare_lines(*run, before); },
          .check = [run](const ImportContext& context) { return check_given_run(*run, context); },
          .cautions = {replacing,
                       [run](const ImportContext& context) { return caution_market(*run, context.reference.rules); }}};
}

void read_given_line(Row& row, std::map<Cycle, GivenPeriod>& periods) {
  if (same_letters(row.cell("charge"), "total")) return;
  const RunId run = final_cell(row, "opening_period");
  LineKey key{{std::string(row.id("account")), std::string(row.optional_id("member"))}, row.choice<Charge>("charge")};
  if (key.charge == Charge::line_rental && same_letters(row.cell("note"), "memo"))
    key.charge = Charge::line_rental_memo;
  const std::string order(key.charge == Charge::held ? row.optional_id("order") : "");
  if (key.charge == Charge::held && order.empty()) row.fail("order", "a held amount needs the id of its order");
  if (key.charge == Charge::released && row.cell("tax").empty())
    row.fail("tax", "a released amount needs the part of the tax lines that is due to it, or 0");
  const bool has_tax = moves_hold(key.charge) && !is_memo(key.charge) && !row.cell("tax").empty();
  const auto tax = has_tax ? std::optional(row.number("tax", largest_amount)) : std::nullopt;
  const bool has_mwh = has_quantity(key.charge) && !row.cell("mwh").empty();
  const Line line{has_mwh ? row.number("mwh", Energy{INT64_MAX / 1000}) : Energy{}, centavos_cell(row, true)};
  const auto issued = row.cell("issued").empty() ? std::nullopt : std::optional(row.moment("issued"));
  const auto due = optional_due(row);
  if (!row.ok()) return;
  GivenPeriod& given = periods.try_emplace(run.cycle(), GivenPeriod{run, issued, due, {}, row.line()}).first->second;
  if (given.run != run || given.issued != issued || given.due != due)
    return row.fail("opening_period",
                    fmt::format("line {} gives this period another name, issue or due time", given.first_line));
  if (const auto [held, first] = given.lines.try_emplace({key, order}, GivenLine{line, tax, row.line()}); !first) {
    row.fail("charge",
             fmt::format("line {} has this account and charge too; give one row with the sum of the final and "
                         "its adjustments",
                         held->second.row));
  }
}

RowReader open_opening_lines(ParsedFile& file) {
  const auto periods = std::make_shared<std::map<Cycle, GivenPeriod>>();
  const auto read = [periods, &file](Row& row) {
    file.count_fact();
    read_given_line(row, *periods);
  };
  const auto finish = [periods, &file] {
    // A period that lacks a faulty row would not balance either, which is no news.
    if (file.problems.count() > 0) return;
    for (const auto& entry : *periods) {
      const auto complete = [periods, &given = entry.second](const Reference& now) { return lines_fact(given, now); };
      file.facts.push_back({.event = {.subject = entry.first.text()}, .complete = complete});
    }
  };
  return {read, finish};
}

}  // namespace

std::vector<FileKind> opening_line_kinds() {
  return {{.name = "opening-lines",
           .columns = {"opening_period", "account", "charge", "amount", "mwh", "member", "issued", "due", "note",
                       "market", "order", "tax"},
           .required = 4,
           .open = open_opening_lines}};
}

}  // namespace tuos
