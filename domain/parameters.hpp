#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "domain/date.hpp"
#include "domain/names.hpp"

namespace tuos {

/// Every rate, window and choice of the rulebook. Their values live in the log, never in a formula.
enum class Parameter : std::uint8_t {
  surplus_method,
  market_fee_per_mwh,
  interest_rate,
  interest_year_days,
  preliminary_days,
  correction_days_before_final,
  preliminary_dispute_days,
  final_days,
  payment_day,
  payment_hour,
  payout_working_days,
  notice_months,
  dispute_months,
  adjustment_months,
  revision_months,
  adjustment_payment_days,
  adjustment_payment_days_limit,
};
constexpr auto names_of(Parameter /*tag*/) {
  return name_list("surplus_method", "market_fee_per_mwh", "interest_rate", "interest_year_days", "preliminary_days",
                   "correction_days_before_final", "preliminary_dispute_days", "final_days", "payment_day",
                   "payment_hour", "payout_working_days", "notice_months", "dispute_months", "adjustment_months",
                   "revision_months", "adjustment_payment_days", "adjustment_payment_days_limit");
}

enum class SurplusMethod : std::uint8_t { components, withdrawal, retain };
constexpr auto names_of(SurplusMethod /*tag*/) { return name_list("components", "withdrawal", "retain"); }

/// A parameter's value, from one day until the day of its next setting.
struct Setting {
  Parameter parameter = Parameter::surplus_method;
  std::string value;
  Date from = dawn;

  bool operator==(const Setting&) const = default;
};

struct CheckedValue {
  std::string text;  ///< The one spelling that is stored.
  bool rounded = false;
};

/// Refuses a value that the parameter cannot take, with a text that follows the value: "is not one of ...".
CheckedValue check_value(Parameter parameter, std::string_view text);

/// Whether a change of the parameter can change the amounts of a settled day.
bool affects_amounts(Parameter parameter);

}  // namespace tuos
