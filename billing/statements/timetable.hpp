#pragma once

#include "domain/moment.hpp"
#include "domain/period.hpp"
#include "domain/rulebook.hpp"
#include "domain/run.hpp"

namespace tuos {

struct PaymentDates {
  Moment due;   ///< Members pay.
  Date payout;  ///< Members are paid.
};

/// A period's deadlines, under the parameters in force on its last day. Each date is the last day allowed.
struct Timetable {
  Date preliminary;           ///< Rules 3.14.4.1
  Date corrections;           ///< Rules 3.14.4.4
  Date preliminary_disputes;  ///< Rules 3.14.8.1
  Date final;                 ///< Rules 3.14.5.1
  PaymentDates payment;       ///< Rules 3.14.6, 3.14.7
};

Timetable timetable(Period period, const Rulebook& rules, Market market = Market::energy);

/// An adjustment is due 10 to 15 business days after its issue, and paid out the working day after (Rules 3.14.10).
/// We take the first working day of that window, or its last day if it has none.
PaymentDates adjustment_payment(Date issued, const Rulebook& rules);

/// A due time on the calendar as now known: if its day is no working day, the same hour of the next (Rules 3.14.6).
Moment on_a_working_day(Moment due, const Rulebook& rules);

/// When a run with these printed dates is to be paid, on the calendar as now known. We assume that one issued at or
/// after its due time falls due on the next working day.
PaymentDates payment_as_now_known(const RunId& run, Moment issued, const PaymentDates& printed, const Rulebook& rules);

/// Due times a month apart, on the same day of the month or its last, each moved to a working day.
std::vector<Moment> instalment_dues(Date first, int count, const Rulebook& rules);

}  // namespace tuos
