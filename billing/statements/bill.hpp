#pragma once

#include <vector>

#include "billing/statements/period_result.hpp"
#include "billing/statements/timetable.hpp"
#include "billing/tax/allocation.hpp"
#include "domain/run.hpp"

namespace tuos {

/// All that a period comes to, taxes included and interest aside.
struct Bill {
  Lines lines;
  /// Each party's sales: its hours that net positive, rounded once. The rest of its pooled lines are purchases.
  ByParty<Money> sales;
  HeldByOrder holds;
  /// The parts of each party's VAT and withholding tax that are due to holds, and to releases.
  ByParty<Money> held_tax;
  ByParty<Money> released_tax;

  /// Takes off all that another has beside its lines.
  void deduct_beside_lines(const Bill& other);
};

struct Billing;

/// The formulas of a statement that differ between calculation versions.
struct BillFormulas {
  /// Who is billed for what an account did, or was billed before, under a member.
  Party (*addressee)(const Party& held, Period period, const Register& parties);
  ByParty<Money> (*sales)(const PeriodResult& settled, const Lines& lines);
  /// What the bill of these days leaves to be allocated.
  Trading (*trading)(const Bill& bill, const std::vector<Date>& days, const Billing& billing);
  /// When a final with these dates is to be paid.
  PaymentDates (*final_payment)(const RunId& run, Moment issued, const PaymentDates& printed, const Rulebook& rules);
  /// The charges on whose change a dispute's adjustment bears interest.
  bool (*in_interest_base)(Charge charge);
  /// Whether statements say what they hold, so that a release is taxed in the period that was held.
  bool remembers_holds;
};

extern const BillFormulas current_bill_formulas;

/// One period under one calculation version.
struct Billing {
  const BillFormulas& formulas;
  Period period;
  const Reference& reference;
  Market market = Market::energy;
  HeldIn held_in;

  Party addressee(const Party& held) const { return formulas.addressee(held, period, reference.parties); }
  DayResult addressed(DayResult day) const;
  Lines addressed(const Lines& lines) const;

  /// Needs days that are addressed, with no gap that stops a run.
  Bill bill_of(const PeriodResult& settled) const;
  /// What the final and the adjustments among the period's runs have billed together; with no final, the last
  /// preliminary.
  Bill billed_by(const std::vector<Run>& runs) const;
  /// What takes back interest that the period's adjustments should not have charged.
  Lines interest_put_right(const std::vector<Run>& runs) const;
  /// Whether the period afresh has other holds than its final and adjustments remember, even if no line shows it.
  bool holds_otherwise(const Bill& afresh, const std::vector<Run>& runs) const;
  /// Of the whole period, with its releases.
  Allocation allocation(const Bill& bill) const;
};

/// Each day is billed to the member that held the account on that day (Rules 2.4).
Party the_holder(const Party& held, Period period, const Register& parties);
/// With a pair for each other charge of these days.
Trading with_other_charges(Trading trading, const std::vector<Date>& days, const Billing& billing);

/// The VAT on each member's fee, and the operator's side of it.
Lines fee_vat(const Lines& lines, Percent rate);

/// Each party's sales, from its hours and the total of its pooled lines.
ByParty<Money> sales_from(const ByParty<HourlyNets>& nets, const ByParty<Money>& totals);
/// What is left of those totals is the purchases.
Trading pooled_trading(const ByParty<Money>& sales, const ByParty<Money>& totals);

/// The final among a period's runs, or null.
const Run* final_of(const std::vector<Run>& runs);

}  // namespace tuos
