#include "billing/statements/timetable.hpp"

namespace tuos {
namespace {

PaymentDates payment_on(Date due, Date rules_day, const Rulebook& rules) {
  return {.due = Moment::of(due, rules.whole(Parameter::payment_hour, rules_day) * 3600),
          .payout = rules.calendar.add_working_days(due, rules.whole(Parameter::payout_working_days, rules_day))};
}

}  // namespace

Timetable timetable(Period period, const Rulebook& rules, Market market) {
  const Date end = period.last_day();
  const auto value = [&](Parameter parameter) { return rules.whole(parameter, end); };
  const auto of_market = [&](Parameter usual, Parameter of_reserve) {
    return value(market == Market::reserve && rules.find(of_reserve, end) != nullptr ? of_reserve : usual);
  };
  const Calendar& calendar = rules.calendar;
  const Date final = calendar.working_day_from(end + of_market(Parameter::final_days, Parameter::reserve_final_days));
  const Date next_end = period.plus(1).last_day();
  const Date payment_day =
      next_end - next_end.day_of_month() + of_market(Parameter::payment_day, Parameter::reserve_payment_day);
  return {.preliminary = calendar.working_day_from(
              end + of_market(Parameter::preliminary_days, Parameter::reserve_preliminary_days)),
          .corrections = final - value(Parameter::correction_days_before_final),
          .preliminary_disputes = end + value(Parameter::preliminary_dispute_days),
          .final = final,
          .payment = payment_on(calendar.working_day_from(payment_day), end, rules)};
}

Moment on_a_working_day(Moment due, const Rulebook& rules) {
  return Moment::of(rules.calendar.working_day_from(due.date()), due.second_of_day());
}

PaymentDates payment_as_now_known(const RunId& run, Moment issued, const PaymentDates& printed, const Rulebook& rules) {
  Moment due = on_a_working_day(printed.due, rules);
  if (issued >= due) due = on_a_working_day(Moment::of(issued.date() + 1, due.second_of_day()), rules);
  if (due == printed.due) return {.due = due, .payout = rules.calendar.working_day_from(printed.payout)};
  const Date rules_day = run.kind == RunKind::adjustment ? issued.date() : run.period.last_day();
  return {
      .due = due,
      .payout = rules.calendar.add_working_days(due.date(), rules.whole(Parameter::payout_working_days, rules_day))};
}

std::vector<Moment> instalment_dues(Date first, int count, const Rulebook& rules) {
  std::vector<Moment> dues;
  for (int i = 0; i < count; ++i) {
    const Period month = Period{first.year(), first.month()}.plus(i);
    const Date start = month.last_day() - month.last_day().day_of_month();
    const Date end = month.plus(1).last_day() - month.last_day().day_of_month();
    dues.push_back(
        payment_on(rules.calendar.working_day_from(std::min(start + first.day_of_month(), end)), first, rules).due);
  }
  return dues;
}

PaymentDates adjustment_payment(Date issued, const Rulebook& rules) {
  const Date earliest = issued + rules.whole(Parameter::adjustment_payment_days, issued);
  const Date latest = issued + rules.whole(Parameter::adjustment_payment_days_limit, issued);
  return payment_on(std::min(rules.calendar.working_day_from(earliest), std::max(earliest, latest)), issued, rules);
}

}  // namespace tuos
