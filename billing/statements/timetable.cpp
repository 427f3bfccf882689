#include "billing/statements/timetable.hpp"

namespace tuos {
namespace {

PaymentDates payment_on(Date due, Date rules_day, const Rulebook& rules) {
  return {.due = Moment::of(due, rules.whole(Parameter::payment_hour, rules_day) * 3600),
          .payout = rules.calendar.add_working_days(due, rules.whole(Parameter::payout_working_days, rules_day))};
}

}  // namespace

Timetable timetable(Period period, const Rulebook& rules) {
  const Date end = period.last_day();
  const auto value = [&](Parameter parameter) { return rules.whole(parameter, end); };
  const Calendar& calendar = rules.calendar;
  const Date final = calendar.working_day_from(end + value(Parameter::final_days));
  const Date next_end = period.plus(1).last_day();
  const Date payment_day = next_end - next_end.day_of_month() + value(Parameter::payment_day);
  return {.preliminary = calendar.working_day_from(end + value(Parameter::preliminary_days)),
          .corrections = final - value(Parameter::correction_days_before_final),
          .preliminary_disputes = end + value(Parameter::preliminary_dispute_days),
          .final = final,
          .payment = payment_on(calendar.working_day_from(payment_day), end, rules)};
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
