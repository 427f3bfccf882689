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
  rulebook,
  mindanao_settlement,
  look_back_similar_days,
  look_back_days,
  declaration_days,
  declaration_reply_days,
  claim_working_days,
  claim_months,
  claim_decision_working_days,
  must_run_review_days,
  gate_closure_minutes,
  week_ahead_days,
  offer_price_floor,
  offer_price_cap,
  reserve_price_cap,
  offer_blocks,
  reserve_offer_blocks,
  offer_ramp_segments,
  offer_block_mw,
  spike_percent,
  capacity_tolerance_percent,
  schedule_tolerance_percent,
  dispatch_tolerance_percent,
  tolerance_mw,
  vat_rate,
  withholding_rate,
  default_interest_margin,
  default_remedy_hours,
  margin_call_working_days,
  top_up_working_days,
  replacement_working_days,
  revocation_months,
  clean_periods,
  exposure_first_month,
  exposure_last_month,
  exposure_days,
  exposure_month_days,
  force_majeure_percent,
  defaulter_periods,
  defaulter_look_back_periods,
  exposure_warning_percent,
  email_closing_hour,
  mail_cbd_days,
  mail_days,
  controls,
  approvers,
  review_loss_percent,
  review_gain_percent,
  review_region_percent,
  review_meter_percent,
  review_surplus_percent,
  review_contract_percent,
  review_cover_percent,
  review_last_period_percent,
  review_preliminary_percent,
  review_least_mwh,
  review_least_pesos,
  secondary_cap,
};
constexpr auto names_of(Parameter /*tag*/) {
  return name_list(
      "surplus_method", "market_fee_per_mwh", "interest_rate", "interest_year_days", "preliminary_days",
      "correction_days_before_final", "preliminary_dispute_days", "final_days", "payment_day", "payment_hour",
      "payout_working_days", "notice_months", "dispute_months", "adjustment_months", "revision_months",
      "adjustment_payment_days", "adjustment_payment_days_limit", "rulebook", "mindanao_settlement",
      "look_back_similar_days", "look_back_days", "declaration_days", "declaration_reply_days", "claim_working_days",
      "claim_months", "claim_decision_working_days", "must_run_review_days", "gate_closure_minutes", "week_ahead_days",
      "offer_price_floor", "offer_price_cap", "reserve_price_cap", "offer_blocks", "reserve_offer_blocks",
      "offer_ramp_segments", "offer_block_mw", "spike_percent", "capacity_tolerance_percent",
      "schedule_tolerance_percent", "dispatch_tolerance_percent", "tolerance_mw", "vat_rate", "withholding_rate",
      "default_interest_margin", "default_remedy_hours", "margin_call_working_days", "top_up_working_days",
      "replacement_working_days", "revocation_months", "clean_periods", "exposure_first_month", "exposure_last_month",
      "exposure_days", "exposure_month_days", "force_majeure_percent", "defaulter_periods",
      "defaulter_look_back_periods", "exposure_warning_percent", "email_closing_hour", "mail_cbd_days", "mail_days",
      "controls", "approvers", "review_loss_percent", "review_gain_percent", "review_region_percent",
      "review_meter_percent", "review_surplus_percent", "review_contract_percent", "review_cover_percent",
      "review_last_period_percent", "review_preliminary_percent", "review_least_mwh", "review_least_pesos",
      "secondary_cap");
}

enum class SurplusMethod : std::uint8_t { components, withdrawal, retain };
constexpr auto names_of(SurplusMethod /*tag*/) { return name_list("components", "withdrawal", "retain"); }

enum class RulebookName : std::uint8_t { five_minute, hourly_2016 };
constexpr auto names_of(RulebookName /*tag*/) { return name_list("five-minute", "hourly-2016"); }

/// Whether Mindanao is a settlement region of its own (Rules 10.5).
enum class Mindanao : std::uint8_t { joined, separate };
constexpr auto names_of(Mindanao /*tag*/) { return name_list("joined", "separate"); }

/// Whether a caution refuses a step unless it is overridden.
enum class Controls : std::uint8_t { advisory, enforced };
constexpr auto names_of(Controls /*tag*/) { return name_list("advisory", "enforced"); }

/// These have no dates. Each holds from its place in the log, so that no backdated step can pass under it.
constexpr bool is_control(Parameter parameter) {
  return parameter == Parameter::controls || parameter == Parameter::approvers;
}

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

/// The value of a control or a limit of a check where the log sets none, and null for any other parameter. These decide
/// no amount, so a log of any age can be checked without first writing to it.
const std::string* built_in_value(Parameter parameter, Date day);

/// Whether a change of the parameter can change the amounts of a settled day.
bool affects_amounts(Parameter parameter);

}  // namespace tuos
