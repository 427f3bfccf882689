#include "billing/statements/interest.hpp"

#include "domain/apportion.hpp"

namespace tuos {

Money interest_base(const Statement& statement, bool (*in_base)(Charge)) {
  Money base;
  for (const auto& [charge, line] : statement.lines) {
    if (in_base(charge)) base += line.amount;
  }
  return base;
}

Lines interest_lines(const Lines& change, const InterestTerms& terms, bool (*in_base)(Charge)) {
  const ByParty<Money> interest =
      part_of(totals_of(change, in_base), Wide{terms.rate.units} * terms.days, Percent::one * 100 * terms.year_days);
  Lines lines;
  for (const auto& [party, amount] : interest) add_line(lines, {party, Charge::interest}, {{}, amount});
  return lines;
}

InterestCorrections interest_corrections(const std::vector<Run>& runs, bool (*in_base)(Charge)) {
  InterestCorrections open;
  for (const Run& run : runs) {
    if (run.order.id.kind != RunKind::adjustment) continue;
    const Lines due = run.interest ? interest_lines(run.lines(), *run.interest, in_base) : Lines{};
    for (const Statement& each : run.statements) {
      const Money amount =
          value_in(due, LineKey{each.party(), Charge::interest}).amount - value_in(each.lines, Charge::interest).amount;
      if (amount.zero()) continue;
      open[each.party()].push_back({run.order.id, interest_base(each, in_base) - interest_base(each, is_trading),
                                    run.interest.value_or(InterestTerms{}), amount});
    }
    if (correction_lines(open).empty()) open.clear();
  }
  return open;
}

Lines correction_lines(const InterestCorrections& corrections) {
  Lines lines;
  for (const auto& [party, own] : corrections) {
    for (const InterestCorrection& each : own) add_line(lines, {party, Charge::interest}, {{}, each.amount});
  }
  return lines;
}

Money InterestWorkings::corrected() const {
  Money sum;
  for (const InterestCorrection& each : corrections) sum += each.amount;
  return sum;
}

}  // namespace tuos
