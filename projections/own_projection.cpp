#include "projections/own_projection.hpp"

#include "billing/cash/ledger.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

/// What a charge's amount is in proportion to, if it comes every day.
struct Driven {
  bool by_price = false;
  bool by_load = false;
};

std::optional<Driven> what_drives(Charge charge) {
  if (charge == Charge::energy || charge == Charge::surplus) return Driven{true, true};
  if (charge == Charge::market_fee) return Driven{false, true};
  if (is_of_reserve(charge)) return Driven{};
  return has_quantity(charge) ? std::optional(Driven{true, false}) : std::nullopt;
}

Wide changed_by(Wide units, Percent change) {
  return scale_half_even(units, (hundred_percent + change).units, hundred_percent.units);
}

/// `count` days like the mean of some others.
Amounts days_like(const std::vector<const DayResult*>& models, std::size_t count, const StatedChange& supposed) {
  Amounts sum;
  for (const DayResult* day : models) add_lines(sum, day->amounts);
  Amounts more;
  for (const auto& [key, billed] : sum) {
    const std::optional<Driven> driven = what_drives(key.charge);
    if (!driven) continue;
    const auto scaled = [&](Wide units) {
      return changed_by(scale_half_even(units, count, models.size()),
                        driven->by_load ? supposed.load_change : Percent{});
    };
    add_line(more, key,
             {{narrow(scaled(billed.mwh.units))},
              {changed_by(scaled(billed.amount.units), driven->by_price ? supposed.price_change : Percent{})}});
  }
  return more;
}

Standing standing_of(const LogView& view, const std::string& member, Moment at) {
  const Books books = books_of(view);
  return {books, Ledger::as_known(books, at), member, at};
}

}  // namespace

std::string StatedChange::text() const {
  std::vector<std::string> parts;
  for (const auto& [what, change] : {std::pair("prices", price_change), {"load", load_change}}) {
    std::string size = std::max(change, -change).text();
    size.erase(size.find_last_not_of('0') + 1);
    if (size.ends_with('.')) size.pop_back();
    if (!change.zero()) parts.push_back(fmt::format("{} {}% {}", what, size, change.positive() ? "higher" : "lower"));
  }
  return parts.empty() ? "" : "with " + joined(parts, " and ");
}

OwnProjection::OwnProjection(const OwnPeriod& own, const StatedChange& supposed) : lines(own.lines) {
  const Reference& reference = own.now.reference();
  const Calendar& calendar = reference.rules.calendar;
  const Date last = own.settled.days.back().day;
  if (last == own.period.last_day())
    throw Refusal("{} is settled up to its last day, so there is nothing to project", own.period.text());
  Amounts more;
  for (const bool working : {true, false}) {
    std::size_t count = 0;
    for (Date day = last + 1; day <= own.period.last_day(); ++day)
      count += calendar.is_working_day(day) == working ? 1 : 0;
    const auto is_alike = [&](const DayResult& day) { return calendar.is_working_day(day.day) == working; };
    const bool has_alike = std::ranges::any_of(own.settled.days, is_alike);
    std::vector<const DayResult*> models;
    for (const DayResult& day : own.settled.days) {
      if (!has_alike || is_alike(day)) models.push_back(&day);
    }
    add_lines(more, days_like(models, count, supposed));
    days_left += count;
  }
  std::erase_if(
      more, [&](const auto& entry) { return !own.lines.contains({{entry.first.account, ""}, entry.first.charge}); });
  Lines further = by_account(rounded_lines(more));
  for (const auto& [key, line] : further) {
    if (!is_memo(key.charge))
      further_payable[reference.parties.holder(key.account, own.period.last_day()).member] -= line.amount;
  }
  add_lines(lines, further);
  std::erase_if(lines, [](const auto& entry) { return entry.first.charge == Charge::market_fee_vat; });
  Lines taxes = fee_vat(lines, reference.rules.number<Percent>(Parameter::vat_rate, own.period.last_day()));
  taxes.erase({operator_party(), Charge::market_fee_vat});
  add_lines(lines, taxes);
}

std::string OwnProjection::text(const OwnPeriod& own, const StatedChange& supposed) const {
  return fmt::format("a projection to {}, before tax: {} settled, and {} more like them{}{}.",
                     own.period.last_day().text(), counted(own.settled.days.size(), "day"), days_left,
                     supposed.text().empty() ? "" : ", ", supposed.text());
}

ProjectedExposure::ProjectedExposure(const OwnPeriod& own, const OwnProjection& projection, const std::string& member,
                                     Moment at)
    : standing(standing_of(own.now, member, at)) {
  // Each period and market counts by itself, and one in which the member is paid lessens no other.
  const Cycle open{own.period, own.now.market()};
  std::vector<Money> cycles{value_in(projection.further_payable, member)};
  for (const auto& [key, line] : own.lines) {
    const bool is_its = own.now.reference().parties.holder(key.account, own.period.last_day()).member == member;
    if (is_its && !is_memo(key.charge) && !is_tax(key.charge)) cycles.front() -= line.amount;
  }
  for (const auto& [cycle, payable] : Unbilled(own.now, at.date()).by_cycle) {
    const bool is_paid = cycle.period < open.period && own.now.run_headers().empty() &&
                         timetable(cycle.period, own.now.reference().rules).payment.due.date() < open.period.last_day();
    if (cycle != open && !is_paid) cycles.push_back(value_in(payable, member));
  }
  unbilled = own.now.formulas().security.unbilled_total(cycles);
}

}  // namespace tuos
