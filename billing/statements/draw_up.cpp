#include "billing/statements/draw_up.hpp"

#include "billing/statements/interest.hpp"
#include "billing/statements/opening.hpp"
#include "billing/statements/timetable.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

Statement blank_statement(const Party& party, const RunId& run, std::size_t serial, DateRange days,
                          const Register& parties) {
  const auto account = parties.account_of(party, days);
  const std::string fallback = party.account == operator_account ? "Market Operator" : party.account;
  return {.number = statement_number(run, serial),
          .account = party.account,
          .name = account ? account->name : fallback,
          .member = party.member};
}

bool in_mindanao(const std::string& account, const PeriodResult& settled) {
  for (std::size_t i = settled.days.size(); i > 0; --i) {
    if (const bool* there = find_in(settled.days[i - 1].in_mindanao, account)) return *there;
  }
  return false;
}

std::vector<Statement> statements_of(const Bill& bill, const RunId& run, const PeriodResult& settled,
                                     const Register& parties) {
  ByParty<std::map<Charge, Line>> lines;
  for (const auto& [key, line] : bill.lines) lines[key][key.charge] = line;
  // Others' corrections can move an account's hours between sales and purchases and leave its lines as they were.
  for (const ByParty<Money>* part : {&bill.sales, &bill.held_tax, &bill.released_tax}) {
    for (const auto& [party, amount] : *part) {
      if (!amount.zero()) lines[party];
    }
  }
  ByParty<ByName<OnHold>> holds;
  for (const auto& [order, held] : bill.holds) {
    for (const auto& [party, each] : held) {
      holds[party][order] = each;
      lines[party];
    }
  }
  // A release can bill a member that last held its account in the period of the hold.
  DateRange days = run.period.range();
  for (const DayResult& day : settled.days) {
    for (const ReleasedPart& part : day.released) days.from = std::min(days.from, part.before.period.first_day());
  }
  std::vector<Statement> statements;
  for (auto& [party, own] : lines) {
    Statement& statement = statements.emplace_back(blank_statement(party, run, statements.size() + 1, days, parties));
    statement.lines = std::move(own);
    statement.sales = value_in(bill.sales, party);
    statement.in_mindanao = in_mindanao(party.account, settled);
    statement.holds = value_in(holds, party);
    statement.held_tax = value_in(bill.held_tax, party);
    statement.released_tax = value_in(bill.released_tax, party);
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
InterestTerms interest_terms(const Run& adjustment, const Run& final, const Billing& billing) {
  const Rulebook& rules = billing.reference.rules;
  const Moment due =
      billing.formulas.final_payment(final.order.id, final.order.issued, {final.due, final.payout}, rules).due;
  const Date issued = adjustment.order.issued.date();
  return {.rate = rules.number<Percent>(Parameter::interest_rate, issued),
          .days = std::max(adjustment.due.date() - due.date(), 0),
          .year_days = rules.whole(Parameter::interest_year_days, issued)};
}

}  // namespace

std::string statement_number(const RunId& run, std::size_t serial) {
  constexpr std::array series{"P", "F", "AD"};
  return fmt::format("TS-{}{}-{}{}-{:07}", run.market == Market::reserve ? 'R' : 'W',
                     series.at(static_cast<std::size_t>(run.kind)), run.period.number(), run.suffix(), serial);
}

std::vector<Input> inputs_of(Cycle cycle) {
  std::vector<Input> inputs{{"period", cycle.period.text()}};
  if (cycle.market != Market::energy) inputs.emplace_back("market", name_of(cycle.market));
  return inputs;
}

RunId next_run(Cycle cycle, RunKind kind, Moment at, const std::vector<Run>& earlier,
               const std::vector<RunId>& voided) {
  const Period period = cycle.period;
  if (at.date() <= period.last_day()) {
    std::vector<Input> preview = inputs_of(cycle);
    preview.emplace_back("day");
    throw Refusal("{} has not ended at {}: its last day is {}. {} gives a preview.", period.text(), at.text(),
                  period.last_day().text(), advice(Op::settle, preview));
  }
  const Run* final = final_of(earlier);
  if (final != nullptr && kind != RunKind::adjustment) {
    throw Refusal("{} already has its final, issued {}. Bill any change with {}.", cycle.text(),
                  final->order.issued.text(), advice(Op::issue_adjustment, inputs_of(cycle)));
  }
  if (final == nullptr && kind == RunKind::adjustment)
    throw Refusal("{} has no final to adjust. Corrections enter {}.", cycle.text(),
                  advice(Op::issue_final, inputs_of(cycle)));
  if (!earlier.empty() && at.date() < earlier.back().order.issued.date()) {
    const RunOrder& last = earlier.back().order;
    throw Refusal("a run cannot be dated {}, before {} of {}; check {}, or if that run is misdated, {}", at.text(),
                  last.id.text(), last.issued.text(), input("at"), advice(Op::withdraw, {{"run", last.id.text()}}));
  }
  const auto taken =
      std::ranges::count(earlier, kind, [](const Run& run) { return run.order.id.kind; }) +
      std::ranges::count_if(voided, [&](const RunId& id) { return id.cycle() == cycle && id.kind == kind; });
  return {period, kind, static_cast<int>(taken) + 1, cycle.market};
}

Run draw_up(const RunOrder& order, const PeriodResult& settled, const std::vector<Run>& earlier, const Billing& billing,
            Lines* closed) {
  const RunId& id = order.id;
  const Reference& reference = billing.reference;
  refuse_gaps(settled.gaps(), id.kind == RunKind::preliminary, "issue " + id.text());

  const bool adjusting = id.kind == RunKind::adjustment;
  PaymentDates payment = adjusting ? adjustment_payment(order.issued.date(), reference.rules)
                                   : timetable(id.period, reference.rules, id.market).payment;
  if (id.kind == RunKind::final) payment = billing.formulas.final_payment(id, order.issued, payment, reference.rules);
  Run run{.order = order,
          .rulebook = rulebooks_of(id.period, reference.rules),
          .due = payment.due,
          .payout = payment.payout};
  Bill bill = billing.bill_of(settled);
  if (closed != nullptr) *closed = bill.lines;
  Lines& lines = bill.lines;
  if (adjusting) {
    const Run* final = final_of(earlier);
    if (final == nullptr) throw Refusal("{} has no final before it", id.text());
    if (final->order.given && !settled.traded())
      throw Refusal("{} is opening history, and none of its inputs is loaded; import them before adjusting it",
                    id.period.text());
    lines = unbilled_lines(lines, earlier, billing);
    const Lines put_right = billing.interest_put_right(earlier);
    if (lines.empty() && put_right.empty() && !billing.holds_otherwise(bill, earlier)) return run;
    bill.deduct_beside_lines(billing.billed_by(earlier));
    if (order.bears_interest && !lines.empty()) {
      run.interest = interest_terms(run, *final, billing);
      add_lines(lines, interest_lines(lines, *run.interest, billing.formulas.in_interest_base));
    }
    add_lines(lines, put_right);
  }
  if (adjusting || !lines.empty()) run.statements = statements_of(bill, id, settled, reference.parties);
  return run;
}

}  // namespace tuos
