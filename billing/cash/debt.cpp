#include "billing/cash/debt.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace tuos {
namespace {

Percent default_rate(Date day, const Rulebook& rules) {
  return rules.number<Percent>(Parameter::interest_rate, day) +
         rules.number<Percent>(Parameter::default_interest_margin, day);
}

}  // namespace

Money Accrual::amount(const Rulebook& rules) const {
  return {narrow(scale_half_even(principal.units, Wide{default_rate(last_day, rules).units} * days,
                                 Percent::one * 100 * rules.whole(Parameter::interest_year_days, last_day)))};
}

std::string Accrual::working(const Rulebook& rules) const {
  return fmt::format("{} x {}% x {} / {} days", principal.text(), default_rate(last_day, rules).text(), days,
                     rules.whole(Parameter::interest_year_days, last_day));
}

std::optional<Accrual> Debt::accrual_on(Money part, Moment at) const {
  part = std::min(part, bearing());
  if (at <= due_now() || part.zero()) return std::nullopt;
  const int days = at.date() - std::max(due_now().date() - 1, charged_through);
  if (days <= 0) return std::nullopt;
  return Accrual{.principal = part, .days = days, .last_day = at.date()};
}

Debt Debt::first(Money part) const {
  const Money later = principal - part;
  return {.id = id,
          .due = due,
          .instalment = instalment,
          .carried = carried,
          .principal = part,
          .vat = std::max(vat_left() - later, Money{}),
          .beyond_fees = std::max(principal - fees_left() - later, Money{}),
          .spares_vat = spares_vat};
}

void Debt::reduce(Money part, Moment at) {
  if (const auto accrual = accrual_on(part, at)) run_up.push_back(*accrual);
  principal -= part;
}

std::optional<Money> Debt::running_interest(Moment at, const Rulebook& rules) const {
  Debt paid = *this;
  paid.reduce(principal, at);
  Money total;
  for (const Accrual& each : paid.run_up) {
    if (!each.has_rate(rules)) return std::nullopt;
    total += each.amount(rules);
  }
  return total;
}

}  // namespace tuos
