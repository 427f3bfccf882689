#include "billing/prudential/maximum_exposure.hpp"
#include "tests/laws/laws.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// All that finals and adjustments have billed, by member, market and part of the bill.
ByName<Money> billed_in(const Books& books, bool with_interest) {
  ByName<Money> billed;
  for (const RunBills& run : books.runs) {
    if (run.id.kind == RunKind::preliminary) continue;
    for (const auto& [member, bill] : run.members()) {
      const std::string whose = member + " " + name_of(run.id.market);
      billed[whose + " energy"] += bill.part(Component::energy);
      billed[whose + " fees"] += bill.part(Component::fees);
      billed[whose + " VAT"] += bill.part(Component::vat);
      if (with_interest) billed[whose + " interest"] += bill.part(Component::interest);
    }
  }
  return billed;
}

Money claimed_in(BackOffice& office, Moment at) {
  const Table claims = office.must({"claim list", {}, at}).report.data;
  return {centavos(claims.rows().at(0).at(claims.index_of("amount")))};
}

}  // namespace

Money exposure_by_bills(const Books& books, const std::string& member) {
  const CashRecords no_rulings;
  const ByName<Dispute> no_disputes;
  const Books bills{
      books.ledger_formulas, books.security_formulas, books.reference, no_rulings, no_disputes, books.runs};
  return maximum_exposure(bills, member, 2027).amount;
}

void check_that_holds_only_delay(const MarketHistory& history, Shown& shown) {
  const bool corrected = history.features.has(Feature::corrected_member);
  if (!history.features.has(Feature::hold) && !corrected) return;
  BackOffice plain;
  for (const auto& [command, kind] : history.billing) {
    if (kind == BillingStep::Kind::accounts) {
      plain.must(upload(history.facts.accounts(corrected), command.at));
    } else if (kind != BillingStep::Kind::hold) {
      plain.run(command);
    }
  }
  const Books& books = history.office.books();
  // A dispute's adjustment that moves a bill to another member charges interest on that too.
  ByName<Money> difference = billed_in(books, !corrected);
  for (const auto& [name, amount] : billed_in(plain.books(), !corrected)) difference[name] -= amount;
  for (const auto& [name, amount] : difference) EXPECT_LE(std::abs(amount.units), 5) << name;
  for (const std::string& member : books.members(eternity)) {
    EXPECT_LE(std::abs((exposure_by_bills(books, member) - exposure_by_bills(plain.books(), member)).units), 5)
        << "the maximum exposure of " << member;
  }
  const Ledger ledger(books, {history.now});
  for (const auto& [whose, amount] : ledger.on_hold())
    EXPECT_EQ(amount.units, 0) << whose.first.account << " still has money on hold";
  shown["1: a hold that was released"] += history.features.has(Feature::hold) ? 1 : 0;
  shown["5: a bill that moved to its member"] += corrected ? 1 : 0;
}

/// The costs are far above what the hour earned, so the claim makes up whatever the exemption did not pay.
void check_that_nobody_is_paid_twice(MarketHistory& history, Shown& shown) {
  if (!history.features.has(Feature::exemption) || !history.accepted.contains("claim approve") ||
      history.accepted.contains("claim reject"))
    return;
  BackOffice plain;
  for (const auto& [command, kind] : history.billing) {
    if (kind != BillingStep::Kind::exemption && kind != BillingStep::Kind::hold &&
        !command.operation.starts_with("issue"))
      plain.run(command);
  }
  Money exempted;
  for (const Run& run : history.office.now().runs(traded_periods.front())) {
    if (run.order.id.kind != RunKind::preliminary)
      exempted += value_in(run.lines(), LineKey{{"G2", "G2"}, Charge::exemption}).amount;
  }
  EXPECT_TRUE(exempted.positive());
  EXPECT_LE(std::abs((claimed_in(history.office, history.now) + exempted - claimed_in(plain, history.now)).units), 1);
  ++shown["7: a claim after an exemption"];
}

}  // namespace tuos::testing
