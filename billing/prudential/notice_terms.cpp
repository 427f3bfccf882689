#include "billing/prudential/notice_terms.hpp"

#include <algorithm>

namespace tuos {

Date day_received(Moment sent, Delivery delivery, const Rulebook& rules) {
  const auto setting = [&](Parameter parameter) { return rules.whole(parameter, sent.date()); };
  if (delivery == Delivery::email && sent.second_of_day() > 3600 * setting(Parameter::email_closing_hour))
    return sent.date() + 1;
  if (delivery == Delivery::mail_to_business_district) return sent.date() + setting(Parameter::mail_cbd_days);
  return delivery == Delivery::mail ? sent.date() + setting(Parameter::mail_days) : sent.date();
}

Moment to_the_minute(Moment moment, int later_by_hours) {
  return Moment::of(moment.date(), moment.second_of_day() / 60 * 60 + 3600 * later_by_hours);
}

Moment working_day_deadline(NoticeKind kind, Date received, const Rulebook& rules) {
  const Parameter days =
      kind == NoticeKind::margin_call ? Parameter::margin_call_working_days : Parameter::top_up_working_days;
  return Moment::of(rules.calendar.add_working_days(received, rules.whole(days, received)), last_minute);
}

std::optional<LateReceipt> late_receipt(const Timed<Notice>& notice, Moment at, const Rulebook& rules) {
  if (notice.kind == NoticeKind::assessment && rules.whole(Parameter::exposure_notice_days, at.date()) > 0) {
    if (at < notice.at) throw Refusal("notice {} was issued {}; check {}", notice.event, notice.at.text(), input("at"));
    return LateReceipt{notice.event, notice.member, to_the_minute(at)};
  }
  if (!runs_in_working_days(notice.kind)) return std::nullopt;
  const Moment due = working_day_deadline(notice.kind, at.date(), rules);
  if (due <= notice.due.value())
    throw Refusal("receipt on {} does not move the deadline, {}", at.date().text(), notice.due_text());
  return LateReceipt{notice.event, notice.member, due};
}

std::optional<LateReceipt> receipt_by_email(const Timed<Notice>& notice, Moment at, const Rulebook& rules) {
  const Date day = day_received(at, Delivery::email, rules);
  if (day <= day_received(notice.at, notice.delivery, rules)) return std::nullopt;
  if (notice.kind == NoticeKind::assessment && rules.whole(Parameter::exposure_notice_days, day) > 0)
    return LateReceipt{notice.event, notice.member, to_the_minute(at), day};
  if (!runs_in_working_days(notice.kind)) return std::nullopt;
  const Moment due = working_day_deadline(notice.kind, day, rules);
  return due > notice.due.value() ? std::optional(LateReceipt{notice.event, notice.member, due, day}) : std::nullopt;
}

Date day_received(const Timed<Notice>& notice, const Books& books) {
  const Date* late = find_in(books.cash.received_late, notice.event);
  return late != nullptr ? *late : day_received(notice.at, notice.delivery, books.reference.rules);
}

Moment deadline_of(const Timed<Notice>& notice, const Books& books) {
  if (!notice.due) return never;
  const auto end_of = [](Moment time) { return Moment{Moment::of(time.date() + 1).microseconds - 1}; };
  Moment deadline = *notice.due;
  if (runs_in_working_days(notice.kind))
    deadline = end_of(
        std::max(deadline, working_day_deadline(notice.kind, day_received(notice, books), books.reference.rules)));
  for (const Extension& each : books.cash.extensions) {
    if (each.notice == notice.event)
      deadline = std::max(deadline, each.due.second_of_day() == last_minute ? end_of(each.due) : each.due);
  }
  return deadline;
}

Date last_revocation_day(Moment suspended, const Rulebook& rules) {
  return last_day_within_months(suspended.date(), rules.whole(Parameter::revocation_months, suspended.date()));
}

Notice suspension_of(const std::string& member, const std::string& about, Money exposure,
                     const NoticeRequest& request) {
  return {.member = member,
          .kind = NoticeKind::suspension,
          .about = about,
          .amount = exposure + std::max(request.unbilled(member), Money{}),
          .due = to_the_minute(request.at),
          .delivery = request.delivery};
}

}  // namespace tuos
