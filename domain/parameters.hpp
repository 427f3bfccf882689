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
  approval_scope,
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
  secondary_cap_method,
  secondary_cap_threshold,
  secondary_cap_hours,
  reserve_billing,
  reserve_preliminary_days,
  reserve_final_days,
  reserve_payment_day,
  reserve_fee_per_mwh,
  reserve_providers,
  reserve_recovery_zones,
  registration_fee,
  metering_fee_per_day,
  billing_fee_per_day,
  administration_fee_per_mwh,
  governance_fee_per_mwh,
  line_rental_memo,
  declaration_agreement,
  late_corrections,
  receipt_order,
  vat_in_default,
  payout_set_off,
  exposure_notice_days,
  return_months,
  least_notice_amount,
  least_bill,
  violation_reserve,
  violation_non_scheduled,
  violation_priority,
  violation_must_dispatch,
  violation_load,
  violation_ramp,
  violation_constraint,
  violation_line,
  violation_contingency,
  load_scenario_percent,
  price_variation_percent,
  least_members_in_total,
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
      "controls", "approvers", "approval_scope", "review_loss_percent", "review_gain_percent", "review_region_percent",
      "review_meter_percent", "review_surplus_percent", "review_contract_percent", "review_cover_percent",
      "review_last_period_percent", "review_preliminary_percent", "review_least_mwh", "review_least_pesos",
      "secondary_cap", "secondary_cap_method", "secondary_cap_threshold", "secondary_cap_hours", "reserve_billing",
      "reserve_preliminary_days", "reserve_final_days", "reserve_payment_day", "reserve_fee_per_mwh",
      "reserve_providers", "reserve_recovery_zones", "registration_fee", "metering_fee_per_day", "billing_fee_per_day",
      "administration_fee_per_mwh", "governance_fee_per_mwh", "line_rental_memo", "declaration_agreement",
      "late_corrections", "receipt_order", "vat_in_default", "payout_set_off", "exposure_notice_days", "return_months",
      "least_notice_amount", "least_bill", "violation_reserve", "violation_non_scheduled", "violation_priority",
      "violation_must_dispatch", "violation_load", "violation_ramp", "violation_constraint", "violation_line",
      "violation_contingency", "load_scenario_percent", "price_variation_percent", "least_members_in_total");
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

/// Which steps need a second person, where two are required.
enum class ApprovalScope : std::uint8_t { outflows, all };
constexpr auto names_of(ApprovalScope /*tag*/) { return name_list("outflows", "all"); }

// The market's options since 2024. The first value of each is the default.
enum class CapMethod : std::uint8_t { published, computed };
constexpr auto names_of(CapMethod /*tag*/) { return name_list("published", "computed"); }
enum class ReserveBilling : std::uint8_t { joined, separate };
constexpr auto names_of(ReserveBilling /*tag*/) { return name_list("joined", "separate"); }
enum class Providers : std::uint8_t { any, registered };
constexpr auto names_of(Providers /*tag*/) { return name_list("any", "registered"); }
enum class RecoveryZones : std::uint8_t { market, regions };
constexpr auto names_of(RecoveryZones /*tag*/) { return name_list("market", "regions"); }
enum class RentalMemo : std::uint8_t { named, always };
constexpr auto names_of(RentalMemo /*tag*/) { return name_list("named", "always"); }
enum class AgreedBy : std::uint8_t { silence, confirmation };
constexpr auto names_of(AgreedBy /*tag*/) { return name_list("silence", "confirmation"); }
enum class LateCorrections : std::uint8_t { next_run, revision };
constexpr auto names_of(LateCorrections /*tag*/) { return name_list("next-run", "revision"); }
enum class ReceiptOrder : std::uint8_t { age, kind };
constexpr auto names_of(ReceiptOrder /*tag*/) { return name_list("age", "kind"); }
enum class YesNo : std::uint8_t { yes, no };
constexpr auto names_of(YesNo /*tag*/) { return name_list("yes", "no"); }
enum class PayoutSetOff : std::uint8_t { period, all };
constexpr auto names_of(PayoutSetOff /*tag*/) { return name_list("period", "all"); }

/// These have no dates. Each holds from its place in the log, so that no backdated step can pass under it.
constexpr bool is_control(Parameter parameter) {
  return parameter == Parameter::controls || parameter == Parameter::approvers ||
         parameter == Parameter::approval_scope;
}

/// A parameter's value, from one day until the day of its next setting.
struct Setting {
  Parameter parameter = Parameter::surplus_method;
  std::string value;
  Date from = dawn;
};

struct CheckedValue {
  std::string text;  ///< The one spelling that is stored.
  bool rounded = false;
};

/// Refuses a value that the parameter cannot take, with a text that follows the value: "is not one of ...".
CheckedValue check_value(Parameter parameter, std::string_view text);

/// The value, where the log sets none, of a parameter that the first release did not have; or null. These change no
/// amount, so a log of any age can be used without first writing to it.
const std::string* built_in_value(Parameter parameter, Date day);

/// Whether a change of the parameter can change the amounts of a settled day.
bool affects_amounts(Parameter parameter);

}  // namespace tuos
