#include "billing/statements/late_corrections.hpp"

#include <fmt/core.h>

namespace tuos {

std::optional<LateCorrection> late_correction(Date day, Moment at, const Rulebook& rules,
                                              const std::function<bool(Period)>& has_final) {
  const Period period = Period::containing(day);
  const Date deadline = timetable(period, rules).corrections;
  if (at.date() <= deadline) return std::nullopt;
  return LateCorrection{
      fmt::format("this changes a value after {}, the last day for corrections to {} (WESM Rules 3.14.4.4)",
                  deadline.text(), period.text()),
      rules.is(Parameter::late_corrections, LateCorrections::revision, period.last_day()) && !has_final(period)};
}

}  // namespace tuos
