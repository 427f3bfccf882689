#include "billing/prudential/maximum_exposure.hpp"

#include "billing/prudential/notice_terms.hpp"
#include "billing/prudential/security_formulas.hpp"

namespace tuos {
namespace {

class Assessor {
 public:
  Assessor(const Books& books, const std::string& member, int year, Moment until)
      : books_(books), member_(member), until_(until), rules_day_(Period{year, 1}.last_day()) {}

  int setting(Parameter parameter) const { return books_.reference.rules.whole(parameter, rules_day_); }

  MaximumExposure from_history(int year) const {
    std::vector<MaximumExposure::Counted> counted;
    const Lazy<std::vector<Period>> candidates(
        [&] { return payable_periods({year - 1, setting(Parameter::exposure_last_month)}); });
    for (int month = setting(Parameter::exposure_first_month); month <= setting(Parameter::exposure_last_month);
         ++month) {
      const Period period{year - 1, month};
      const std::optional<Money> own = payable(period);
      if (!own) continue;
      const std::string objection = objection_to(period);
      if (objection.empty()) {
        counted.push_back({period, *own});
      } else if (const auto other = replacement_for(period, *candidates)) {
        counted.push_back({*other, payable(*other).value(), "replaces " + period.text() + ", which is " + objection});
      }
    }
    return mean_of(counted, fmt::format("periods of {}", year - 1));
  }

  MaximumExposure from_negative_amounts(Date cancelled) const {
    const Period last = Period::containing(cancelled).plus(-1);
    std::vector<MaximumExposure::Counted> counted;
    for (int back = 0; back < setting(Parameter::defaulter_look_back_periods); ++back) {
      const Money amount = payable(last.plus(-back)).value_or(Money{});
      if (amount.positive() && std::ssize(counted) < setting(Parameter::defaulter_periods))
        counted.insert(counted.begin(), {last.plus(-back), amount});
    }
    return mean_of(counted, "last negative amounts");
  }

  MaximumExposure from_projection(Money monthly) const {
    return {scaled(monthly, 1), "projection", {}, working(monthly, 1)};
  }

 private:
  /// Empty if the period does not bill the member.
  std::optional<Money> payable(Period period) const {
    PayableByMarket amounts;
    for (const RunBills& run : books_.runs) {
      if (run.id.period == period) add_bill(run, amounts);
    }
    return together(amounts);
  }

  void add_bill(const RunBills& run, PayableByMarket& amounts) const {
    if (run.issued > until_ || run.id.kind == RunKind::preliminary) return;
    if (const MemberBill* bill = find_in(run.members(), member_))
      books_.security_formulas.count_bill(run.id, *bill, amounts);
  }

  static std::optional<Money> together(const PayableByMarket& amounts) {
    const auto& [energy, reserve] = amounts;
    if (!energy && !reserve) return std::nullopt;
    return without_netting(std::array{energy.value_or(Money{}), reserve.value_or(Money{})});
  }

  /// The periods that could replace another, the latest first. A net seller has none, however long its history.
  std::vector<Period> payable_periods(Period before) const {
    std::vector<PayableByMarket> totals;
    for (const RunBills& run : books_.runs) {
      if (run.id.period >= before) continue;
      const auto back = static_cast<std::size_t>(before.number() - run.id.period.number());
      totals.resize(std::max(totals.size(), back + 1));
      add_bill(run, totals[back]);
    }
    std::vector<Period> periods;
    for (int back = 1; back < std::ssize(totals); ++back) {
      if (!together(totals[back]).value_or(Money{-1}).negative()) periods.push_back(before.plus(-back));
    }
    return periods;
  }

  Money scaled(Money sum, std::size_t count) const {
    return {narrow(scale_half_even(sum.units, setting(Parameter::exposure_days),
                                   static_cast<Wide>(count) * setting(Parameter::exposure_month_days)))};
  }

  std::string working(Money sum, std::size_t count) const {
    return fmt::format(": {} / {} x {} / {}", sum.text(), count, setting(Parameter::exposure_days),
                       setting(Parameter::exposure_month_days));
  }

  MaximumExposure mean_of(const std::vector<MaximumExposure::Counted>& counted, const std::string& basis) const {
    if (counted.empty()) return {};
    Money sum;
    for (const auto& each : counted) sum += each.payable;
    return {scaled(sum, counted.size()), basis, counted, working(sum, counted.size())};
  }

  bool disputed(Period period) const {
    return std::any_of(books_.disputes.begin(), books_.disputes.end(), [&](const auto& entry) {
      const Dispute& dispute = entry.second;
      Step step = Step::withdrawn;
      for (const DisputeStep& each : dispute.steps) step = each.at <= until_ ? each.step : step;
      if (dispute.period() != period || (step != Step::noticed && step != Step::rejected && step != Step::lodged))
        return false;
      // A notice that names no member counts for all who were billed for the account, as it did when it was recorded.
      if (!dispute.notice().member.empty() && dispute.notice().member != member_) return false;
      return std::any_of(books_.runs.begin(), books_.runs.end(), [&](const RunBills& run) {
        return run.id == dispute.notice().run && run.parties->contains({dispute.notice().account, member_});
      });
    });
  }

  bool under_force_majeure(Period period) const {
    if (books_.cash.force_majeure.empty()) return false;
    std::size_t hours = 0;
    for (const Date day : period.days()) {
      SlotSet slots;
      for (const auto& [id, event] : books_.cash.force_majeure) {
        if (event.member.empty() || event.member == member_) slots |= event.intervals.slots_on(day);
      }
      if (slots.any()) hours += hour_ends(slots).count();
    }
    return hours > 0 && 100 * hours >= period.days().size() * hours_per_day * setting(Parameter::force_majeure_percent);
  }

  std::string objection_to(Period period) const {
    if (payable(period).value().negative()) return "in the member's favour";
    if (disputed(period)) return "disputed";
    return under_force_majeure(period) ? "under force majeure" : "";
  }

  std::optional<Period> replacement_for(Period period, const std::vector<Period>& candidates) const {
    const auto length = [](Period each) { return each.last_day() - each.first_day(); };
    for (const Period earlier : candidates) {
      if (earlier < period && length(earlier) == length(period) && objection_to(earlier).empty()) return earlier;
    }
    return std::nullopt;
  }

  const Books& books_;
  const std::string& member_;
  Moment until_;
  Date rules_day_;
};

/// A rise can wait for notice (Rules 3.15.4.2). A year's first assessment does not, and nor does a fall.
Money exposure_in_effect(const Books& books, const std::string& member, int year, Date day, Moment until) {
  const Money computed = maximum_exposure(books, member, year, until).amount;
  const int days = books.reference.rules.whole(Parameter::exposure_notice_days, day);
  std::optional<Money> told;
  for (const Timed<Notice>& each : value_in(books.cash.notices, member)) {
    if (days == 0 || each.at > until || each.cause != Cause(cause::Assessment{year})) continue;
    if (!told || day_received(each, books) + days <= day) told = each.amount;
  }
  return std::min(computed, told.value_or(computed));
}

}  // namespace

MaximumExposure maximum_exposure(const Books& books, const std::string& member, int year, Moment until) {
  const Assessor assessor(books, member, year, until);
  MaximumExposure found = assessor.from_history(year);
  const bool has_history = !found.periods.empty();
  for (const Timed<MemberRuling>& each : value_in(books.cash.rulings, member)) {
    const int made = each.at.date().year();
    if (each.at > until || made > year || (made < year && has_history)) continue;
    if (each.ruling == Ruling::projected) found = assessor.from_projection(each.monthly.value_or(Money{}));
    if (each.ruling != Ruling::unexempted) continue;
    if (MaximumExposure negative = assessor.from_negative_amounts(each.at.date()); !negative.periods.empty())
      found = std::move(negative);
  }
  return found;
}

bool can_assess(const Books& books, int year, Moment until) {
  const Period last{year - 1, books.reference.rules.whole(Parameter::exposure_last_month, Period{year, 1}.last_day())};
  return std::ranges::any_of(books.runs, [&](const RunBills& run) {
    return run.id.period == last && run.id.kind == RunKind::final && run.issued <= until;
  });
}

Money required_security(const Books& books, const std::string& member, Moment at, Moment until) {
  if (books.cash.exempt(member, at) || books.cash.has_left(member, at)) return {};
  const int year = at.date().year();
  const Money now = exposure_in_effect(books, member, year, at.date(), until);
  return can_assess(books, year + 1, until)
             ? std::max(now, exposure_in_effect(books, member, year + 1, at.date(), until))
             : now;
}

}  // namespace tuos
