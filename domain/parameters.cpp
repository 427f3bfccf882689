#include "domain/parameters.hpp"

#include "domain/errors.hpp"
#include "domain/period.hpp"
#include "domain/units.hpp"

namespace tuos {
namespace {

CheckedValue number_between(std::string_view text, int decimals, int least, int most) {
  const ParsedDecimal parsed = parse_decimal(text, decimals);
  const bool rounded = parsed.outcome == ParsedDecimal::Outcome::rounded;
  const Wide one = power_of_ten(decimals);
  if (!parsed.usable() || (rounded && decimals == 0) || parsed.units < least * one || parsed.units > most * one) {
    throw Refusal("is not a {} from {} to {}", decimals == 0 ? "whole number" : "number", least, most);
  }
  return {format_decimal(parsed.units, decimals), rounded};
}

template <class Choice>
CheckedValue one_of(std::string_view text) {
  const auto choice = named<Choice>(text);
  if (!choice) throw Refusal("is not one of {}", joined(names_of(Choice{})));
  return {name_of(*choice)};
}

}  // namespace

CheckedValue check_value(Parameter parameter, std::string_view text) {
  switch (parameter) {
    case Parameter::surplus_method: return one_of<SurplusMethod>(text);
    case Parameter::reserve_fee_per_mwh:
    case Parameter::administration_fee_per_mwh:
    case Parameter::governance_fee_per_mwh:
    case Parameter::market_fee_per_mwh: return number_between(text, Price::decimals, 0, 100'000);
    case Parameter::vat_rate:
    case Parameter::withholding_rate:
    case Parameter::default_interest_margin:
    case Parameter::interest_rate: return number_between(text, Percent::decimals, 0, 100);
    case Parameter::interest_year_days: return number_between(text, 0, 360, 366);
    case Parameter::payment_day: return number_between(text, 0, 1, 28);
    case Parameter::exposure_first_month:
    case Parameter::exposure_last_month: return number_between(text, 0, 1, 12);
    case Parameter::exposure_month_days: return number_between(text, 0, 28, 31);
    case Parameter::email_closing_hour:
    case Parameter::payment_hour: return number_between(text, 0, 0, 23);
    case Parameter::rulebook: return one_of<RulebookName>(text);
    case Parameter::mindanao_settlement: return one_of<Mindanao>(text);
    case Parameter::controls: return one_of<Controls>(text);
    case Parameter::approval_scope: return one_of<ApprovalScope>(text);
    case Parameter::approvers: return number_between(text, 0, 1, 2);
    case Parameter::review_least_mwh: return number_between(text, 3, 0, 1'000'000);
    case Parameter::least_notice_amount:
    case Parameter::least_bill:
    case Parameter::registration_fee:
    case Parameter::metering_fee_per_day:
    case Parameter::billing_fee_per_day:
    case Parameter::review_least_pesos: return number_between(text, Money::decimals, 0, 1'000'000'000);
    case Parameter::look_back_similar_days: return number_between(text, 0, 1, 52);
    case Parameter::offer_price_floor:
    case Parameter::offer_price_cap:
    case Parameter::secondary_cap:
    case Parameter::secondary_cap_threshold:
    case Parameter::reserve_price_cap: return number_between(text, Price::decimals, -1'000'000, 1'000'000);
    case Parameter::offer_block_mw:
    case Parameter::tolerance_mw: return number_between(text, Power::decimals, 0, 10'000);
    case Parameter::review_loss_percent:
    case Parameter::review_gain_percent:
    case Parameter::review_region_percent:
    case Parameter::review_meter_percent:
    case Parameter::review_surplus_percent:
    case Parameter::review_contract_percent:
    case Parameter::review_cover_percent:
    case Parameter::review_last_period_percent:
    case Parameter::review_preliminary_percent:
    case Parameter::price_variation_percent:
    case Parameter::spike_percent:
    case Parameter::capacity_tolerance_percent:
    case Parameter::schedule_tolerance_percent:
    case Parameter::dispatch_tolerance_percent: return number_between(text, Percent::decimals, 0, 10'000);
    case Parameter::violation_reserve:
    case Parameter::violation_non_scheduled:
    case Parameter::violation_priority:
    case Parameter::violation_must_dispatch:
    case Parameter::violation_load:
    case Parameter::violation_ramp:
    case Parameter::violation_constraint:
    case Parameter::violation_contingency:
    case Parameter::violation_line: return number_between(text, Price::decimals, 1, 10'000'000);
    case Parameter::load_scenario_percent: return number_between(text, Percent::decimals, 0, 100);
    case Parameter::least_members_in_total: return number_between(text, 0, 2, 100);
    case Parameter::secondary_cap_method: return one_of<CapMethod>(text);
    case Parameter::secondary_cap_hours: return number_between(text, 0, 1, 240);
    case Parameter::reserve_billing: return one_of<ReserveBilling>(text);
    case Parameter::reserve_payment_day: return number_between(text, 0, 1, 28);
    case Parameter::reserve_providers: return one_of<Providers>(text);
    case Parameter::reserve_recovery_zones: return one_of<RecoveryZones>(text);
    case Parameter::line_rental_memo: return one_of<RentalMemo>(text);
    case Parameter::declaration_agreement: return one_of<AgreedBy>(text);
    case Parameter::late_corrections: return one_of<LateCorrections>(text);
    case Parameter::receipt_order: return one_of<ReceiptOrder>(text);
    case Parameter::vat_in_default: return one_of<YesNo>(text);
    case Parameter::payout_set_off: return one_of<PayoutSetOff>(text);
    default: return number_between(text, 0, 0, 366);
  }
}

const std::string* built_in_value(Parameter parameter, Date day) {
  using enum Parameter;
  // From press reports, which give no first day for the higher cap.
  static const std::array<std::string, 2> caps{"6245.0000", "7423.0000"};
  static const std::array<std::string, 2> thresholds{"9000.0000", "12413.0000"};
  if (parameter == secondary_cap || parameter == secondary_cap_threshold)
    return &(parameter == secondary_cap ? caps : thresholds).at(day < Period{2025, 12}.first_day() ? 0 : 1);
  static const std::map<Parameter, std::string> values = [] {
    std::map<Parameter, std::string> all{{controls, "advisory"},
                                         {approvers, "1"},
                                         {approval_scope, "outflows"},
                                         {review_loss_percent, "6"},
                                         {review_gain_percent, "1"},
                                         {review_region_percent, "5"},
                                         {review_meter_percent, "50"},
                                         {review_surplus_percent, "20"},
                                         {review_contract_percent, "50"},
                                         {review_cover_percent, "10"},
                                         {review_last_period_percent, "50"},
                                         {review_preliminary_percent, "10"},
                                         {review_least_mwh, "5"},
                                         {review_least_pesos, "50000"},
                                         {secondary_cap_method, "published"},
                                         {secondary_cap_hours, "72"},
                                         {reserve_billing, "joined"},
                                         {reserve_fee_per_mwh, "0"},
                                         {reserve_providers, "any"},
                                         {reserve_recovery_zones, "market"},
                                         {least_notice_amount, "0"},
                                         {least_bill, "0"},
                                         {registration_fee, "0"},
                                         {metering_fee_per_day, "0"},
                                         {billing_fee_per_day, "0"},
                                         {administration_fee_per_mwh, "0"},
                                         {governance_fee_per_mwh, "0"},
                                         {line_rental_memo, "named"},
                                         {declaration_agreement, "silence"},
                                         {late_corrections, "next-run"},
                                         {receipt_order, "age"},
                                         {vat_in_default, "yes"},
                                         {payout_set_off, "period"},
                                         {exposure_notice_days, "0"},
                                         {return_months, "12"},
                                         {violation_reserve, "100000"},
                                         {violation_non_scheduled, "200000"},
                                         {violation_priority, "300000"},
                                         {violation_must_dispatch, "400000"},
                                         {violation_load, "800000"},
                                         {violation_ramp, "1300000"},
                                         {violation_constraint, "2000000"},
                                         {violation_line, "3000000"},
                                         {violation_contingency, "2500000"},
                                         {load_scenario_percent, "5"},
                                         {price_variation_percent, "50"},
                                         {least_members_in_total, "3"}};
    for (auto& entry : all) entry.second = check_value(entry.first, entry.second).text;
    return all;
  }();
  return find_in(values, parameter);
}

bool affects_amounts(Parameter parameter) {
  constexpr std::array settling{Parameter::surplus_method,
                                Parameter::market_fee_per_mwh,
                                Parameter::rulebook,
                                Parameter::mindanao_settlement,
                                Parameter::look_back_similar_days,
                                Parameter::look_back_days,
                                Parameter::claim_decision_working_days,
                                Parameter::vat_rate,
                                Parameter::withholding_rate,
                                Parameter::secondary_cap,
                                Parameter::secondary_cap_method,
                                Parameter::secondary_cap_threshold,
                                Parameter::secondary_cap_hours,
                                Parameter::reserve_billing,
                                Parameter::reserve_fee_per_mwh,
                                Parameter::reserve_providers,
                                Parameter::reserve_recovery_zones,
                                Parameter::registration_fee,
                                Parameter::metering_fee_per_day,
                                Parameter::billing_fee_per_day,
                                Parameter::administration_fee_per_mwh,
                                Parameter::governance_fee_per_mwh,
                                Parameter::line_rental_memo,
                                Parameter::declaration_agreement};
  return std::find(settling.begin(), settling.end(), parameter) != settling.end();
}

}  // namespace tuos
