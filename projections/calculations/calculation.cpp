#include "projections/calculations/calculation.hpp"

#include <algorithm>

#include "billing/cash/superseded/ledger_formulas_2.hpp"
#include "billing/cash/superseded/payout_1.hpp"
#include "billing/prudential/compliance.hpp"
#include "billing/prudential/superseded/notices_1.hpp"
#include "billing/prudential/superseded/security_formulas_2.hpp"
#include "billing/statements/superseded/bill_formulas_1.hpp"
#include "billing/statements/superseded/bill_formulas_2.hpp"
#include "domain/errors.hpp"
#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "settlement/superseded/day_formulas_1.hpp"
#include "settlement/superseded/day_formulas_2.hpp"

namespace tuos {
namespace {

calculation_1::RulesAt rules_in(std::span<const Event> log) {
  std::vector<Event> settings;
  std::ranges::copy_if(log, std::back_inserter(settings), [](const Event& event) {
    return event.type == name_of(EventType::parameter) || event.type == name_of(EventType::voiding);
  });
  return [settings = std::move(settings)](Position position) {
    Reference then;
    for_each_in_force(up_to(settings, position),
                      [&](EventType /*type*/, const Event& event) { apply_reference_event(event, then); });
    return then.rules;
  };
}

std::vector<PlannedPayout> payout_1(const Books& books, std::span<const Event> log, const RunId& run, Moment at) {
  return calculation_1::plan_payout(books, rules_in(log), run, at);
}

std::vector<Timed<Notice>> notices_1(const Books& books, std::span<const Event> log, const NoticeRequest& request) {
  // It took rulings in the order of the log.
  CashRecords cash = books.cash;
  for (auto& entry : cash.rulings) std::ranges::sort(entry.second, {}, &Timed<MemberRuling>::event);
  std::vector<Timed<Notice>> due = calculation_1::notices_due(books.with(cash), rules_in(log), request);
  for (Notice& each : due) each.cause = cause_in_words(each);
  return due;
}

std::vector<PlannedPayout> payout_from_books(const Books& books, std::span<const Event> /*log*/, const RunId& run,
                                             Moment at) {
  return plan_payout(books, run, at);
}

std::vector<Timed<Notice>> notices_from_books(const Books& books, std::span<const Event> /*log*/,
                                              const NoticeRequest& request) {
  return notices_due(books, request);
}

bool has_grounds(const Books& books, const Ledger& ledger, const Timed<Notice>& suspension) {
  return suspension.discretionary || Compliance(books, ledger, suspension.member, suspension.at).is_founded(suspension);
}

constexpr LedgerFormulas current_ledger_formulas{
    .since = 3, .keeps_written_off = true, .binds_when_due = true, .calls_debts = has_grounds};

bool untouched(const std::vector<Run>& /*runs*/, Period /*period*/, const Reference& /*reference*/) { return false; }

}  // namespace

const Calculation& calculation(int version) {
  static const std::array<Calculation, current_calculation> all{{
      {.version = 1,
       .day = day_formulas_1,
       .bill = bill_formulas_1,
       .ledger = ledger_formulas_2,
       .security = security_formulas_2,
       .plan_payout = payout_1,
       .notices_due = notices_1,
       .may_differ_now = touched_since_1},
      {.version = 2,
       .day = day_formulas_2,
       .bill = bill_formulas_2,
       .ledger = ledger_formulas_2,
       .security = security_formulas_2,
       .plan_payout = payout_from_books,
       .notices_due = notices_from_books,
       .may_differ_now = touched_since_2},
      {.version = current_calculation,
       .day = current_day_formulas,
       .bill = current_bill_formulas,
       .ledger = current_ledger_formulas,
       .security = current_security_formulas,
       .plan_payout = payout_from_books,
       .notices_due = notices_from_books,
       .may_differ_now = untouched},
  }};
  if (version < 1 || version > current_calculation)
    throw Refusal("the log uses calculation version {}, which this program does not have; upgrade Tuos", version);
  return all.at(version - 1);
}

}  // namespace tuos
