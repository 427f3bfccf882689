#include "billing/statements/draw_up.hpp"

#include "billing/statements/interest.hpp"
#include "billing/statements/timetable.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

std::string statement_number(const RunId& run, std::size_t serial) {
  constexpr std::array series{"WP", "WF", "WAD"};
  return fmt::format("TS-{}-{}{}-{:07}", series.at(static_cast<std::size_t>(run.kind)), run.period.number(),
                     run.suffix(), serial);
}

/// Addressed as the register stood on the period's last day.
Statement blank_statement(const std::string& id, const RunId& run, std::size_t serial, const Register& parties) {
  const auto account = parties.account(id, run.period.last_day());
  const std::string fallback = id == operator_account ? "Market Operator" : id;
  return {.number = statement_number(run, serial),
          .account = id,
          .name = account ? account->name : fallback,
          .member = account ? account->member : id};
}

bool in_mindanao(const std::string& account, const PeriodResult& settled) {
  for (std::size_t i = settled.days.size(); i > 0; --i) {
    if (const bool* there = find_in(settled.days[i - 1].in_mindanao, account)) return *there;
  }
  return false;
}

std::vector<Statement> statements_of(const Bill& bill, const RunId& run, const PeriodResult& settled,
                                     const Register& parties) {
  ByName<std::map<Charge, Line>> lines;
  for (const auto& [key, line] : bill.lines) lines[key.account][key.charge] = line;
  // Others' corrections can move an account's hours between sales and purchases and leave its lines as they were.
  for (const auto& [account, sales] : bill.sales) {
    if (!sales.zero() && !bill.lines.empty()) lines[account];
  }
  std::vector<Statement> statements;
  for (auto& [account, own] : lines) {
    Statement& statement = statements.emplace_back(blank_statement(account, run, statements.size() + 1, parties));
    statement.lines = std::move(own);
    statement.sales = value_in(bill.sales, account);
    statement.in_mindanao = in_mindanao(account, settled);
  }
  return statements;
}

/// In the order in which they applied.
std::string rulebooks_of(Period period, const Rulebook& rules) {
  std::vector<std::string> names;
  for (const Date day : period.days()) {
    const std::string& name = rules.text(Parameter::rulebook, day);
    if (names.empty() || names.back() != name) names.push_back(name);
  }
  return joined(names, ", then ");
}

/// The rate of the day of issue, from the final's due date to the adjustment's.
InterestTerms interest_terms(const Run& adjustment, const Run& final, const Rulebook& rules) {
  const Date issued = adjustment.order.issued.date();
  return {.rate = rules.number<Percent>(Parameter::interest_rate, issued),
          .days = std::max(adjustment.due.date() - final.due.date(), 0),
          .year_days = rules.whole(Parameter::interest_year_days, issued)};
}

}  // namespace

RunId next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier) {
  const std::string name = period.text();
  if (at.date() <= period.last_day()) {
    throw Refusal("{} has not ended at {}: its last day is {}. `tuos settle {} --day DATE` gives a preview.", name,
                  at.text(), period.last_day().text(), name);
  }
  const Run* final = final_of(earlier);
  if (final != nullptr && kind != RunKind::adjustment) {
    throw Refusal("{} already has its final, issued {}. Bill any change with `tuos issue adjustment {}`.", name,
                  final->order.issued.text(), name);
  }
  if (final == nullptr && kind == RunKind::adjustment) {
    throw Refusal("{} has no final to adjust. Corrections enter `tuos issue final {}`.", name, name);
  }
  if (!earlier.empty() && at.date() < earlier.back().order.issued.date()) {
    throw Refusal("a run cannot be dated {}, before {} of {}; check --at", at.text(), earlier.back().order.id.text(),
                  earlier.back().order.issued.text());
  }
  const auto same_kind = [&](const Run& run) { return run.order.id.kind == kind; };
  return {period, kind, static_cast<int>(std::count_if(earlier.begin(), earlier.end(), same_kind)) + 1};
}

void require_known_calculation(const RunOrder& order) {
  if (order.calculation == current_calculation) return;
  throw Refusal("{} uses calculation version {}, which this program does not have; upgrade Tuos", order.id.text(),
                order.calculation);
}

Run draw_up(const RunOrder& order, const PeriodResult& settled, const std::vector<Run>& earlier,
            const Reference& reference) {
  const RunId& id = order.id;
  require_known_calculation(order);
  refuse_gaps(settled.gaps(), id.kind == RunKind::preliminary, "issue " + id.text());

  const bool adjusting = id.kind == RunKind::adjustment;
  const PaymentDates payment = adjusting ? adjustment_payment(order.issued.date(), reference.rules)
                                         : timetable(id.period, reference.rules).payment;
  Run run{.order = order,
          .rulebook = rulebooks_of(id.period, reference.rules),
          .due = payment.due,
          .payout = payment.payout};
  Bill bill = bill_of(settled, id.period, reference);
  Lines& lines = bill.lines;
  if (adjusting) {
    const Run* final = final_of(earlier);
    if (final == nullptr) throw Refusal("{} has no final before it", id.text());
    const Bill billed = billed_by(earlier);
    lines = difference(lines, billed.lines);
    for (const auto& [account, sales] : billed.sales) bill.sales[account] -= sales;
    if (order.bears_interest && !lines.empty()) {
      run.interest = interest_terms(run, *final, reference.rules);
      add_lines(lines, interest_lines(lines, *run.interest));
    }
  }
  run.statements = statements_of(bill, id, settled, reference.parties);
  return run;
}

}  // namespace tuos
