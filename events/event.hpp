#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "domain/moment.hpp"
#include "domain/names.hpp"
#include "domain/provenance.hpp"
#include "events/sha256.hpp"

namespace tuos {

/// The file an event was read from.
struct Source {
  std::string name;
  Hash sha256;

  auto operator<=>(const Source&) const = default;
};

/// One row of the log. docs/log-format.md is the contract for every member.
struct Event {
  Position position = 0;
  Position batch = 0;  ///< The position of the first event committed together with this one.
  std::string type;
  int version = 1;
  std::string key;  ///< Unique in the log, or empty.
  std::string subject;
  std::optional<Date> trading_day;
  Moment business_time;
  Moment recorded_time;
  std::string actor;
  std::string reason;
  Source source;
  std::string body;   ///< JSON.
  std::string block;  ///< Interval values, or empty.

  bool operator==(const Event&) const = default;
};

/// Stored by name.
enum class EventType : std::uint8_t {
  account,
  node,
  capacity_list,
  parameter,
  holiday,
  prices,
  readings,
  contract,
  voiding,
  run,
  statement,
  dispute_step,
  link,
  island_node,
  contract_terms,
  intervention,
  pricing_error,
  other_charge,
  claim_step,
  shared_meter,
  telemetry,
  notified_correction,
  declaration,
  confirmation,
  nullification,
  ordered_prices,
  reserve_prices,
  reserve_schedule,
  transmission_right,
  link_readings,
  link_schedule,
  instructions,
  must_run,
  must_run_contest,
  must_run_ruling,
  offer,
  standing_offer,
  payment,
  reversal,
  funds,
  payout,
  deferral,
  security,
  security_move,
  member_ruling,
  force_majeure,
  notice,
  late_receipt,
  token,
  token_revocation,
  refund,
  payout_return,
  hold,
  waiver,
  write_off,
  pricing_error_end,
  proposal,
  approval,
  execution,
  override,
  reserve_results,
  reserve_capacity,
  constrained_on,
  average_prices,
  regional_summary,
  opening_lines,
  opening_balances,
  non_compliance,
  reserve_provider,
  regulator_order,
  release,
  substitution,
  withholding_rates,
  certificate,
  details,
  extension,
  membership,
  bus,
  line,
  hvdc_link,
  outage,
  overriding_constraint,
  forecast,
  reserve_requirement,
  clearing,
};
constexpr auto names_of(EventType /*tag*/) {
  return name_list(
      "account", "node", "capacity-list", "parameter", "holiday", "prices", "readings", "contract", "withdrawal", "run",
      "statement", "dispute-step", "link", "island-node", "contract-terms", "intervention", "pricing-error",
      "other-charge", "claim-step", "shared-meter", "telemetry", "notified-correction", "declaration", "confirmation",
      "nullification", "ordered-prices", "reserve-prices", "reserve-schedule", "transmission-right", "link-readings",
      "link-schedule", "instructions", "must-run", "must-run-contest", "must-run-ruling", "offer", "standing-offer",
      "payment", "reversal", "funds", "payout", "deferral", "security", "security-move", "member-ruling",
      "force-majeure", "notice", "late-receipt", "token", "token-revocation", "refund", "payout-return", "hold",
      "waiver", "write-off", "pricing-error-end", "proposal", "approval", "execution", "override", "reserve-results",
      "reserve-capacity", "constrained-on", "average-prices", "regional-summary", "opening-lines", "opening-balances",
      "non-compliance", "reserve-provider", "regulator-order", "release", "substitution", "withholding-rates",
      "certificate", "details", "extension", "membership", "bus", "line", "hvdc-link", "outage",
      "overriding-constraint", "forecast", "reserve-requirement", "clearing");
}

/// Types that no amount depends on, which settlement therefore does not read.
inline constexpr std::array types_beside_settlement{EventType::instructions,
                                                    EventType::must_run,
                                                    EventType::must_run_contest,
                                                    EventType::must_run_ruling,
                                                    EventType::offer,
                                                    EventType::standing_offer,
                                                    EventType::token,
                                                    EventType::token_revocation,
                                                    EventType::proposal,
                                                    EventType::approval,
                                                    EventType::execution,
                                                    EventType::override,
                                                    EventType::constrained_on,
                                                    EventType::average_prices,
                                                    EventType::regional_summary,
                                                    EventType::bus,
                                                    EventType::line,
                                                    EventType::hvdc_link,
                                                    EventType::outage,
                                                    EventType::overriding_constraint,
                                                    EventType::forecast,
                                                    EventType::reserve_requirement,
                                                    EventType::clearing};

constexpr bool is_beside_settlement(EventType type) { return std::ranges::count(types_beside_settlement, type) > 0; }

template <class Types>
std::vector<std::string> type_names(const Types& types) {
  std::vector<std::string> names;
  for (const EventType type : types) names.push_back(name_of(type));
  return names;
}

/// The version that new events of a type get. All before it stay readable.
constexpr int latest_version(EventType type) {
  using enum EventType;
  constexpr std::array second{capacity_list, pricing_error, funds, payout,      deferral, security_move,
                              notice,        claim_step,    link,  island_node, token,    node};
  return std::ranges::count(second, type) > 0 ? 2 : 1;
}

/// Refuses a type or version that this program does not know: such an event stops a fold and is never skipped.
EventType type_of(const Event& event);

/// The bytes that are hashed: the whole event, envelope included.
std::string encode_leaf(const Event& event);
Event decode_leaf(std::string_view bytes);
/// SHA-256 of a zero byte and the leaf's bytes (RFC 6962).
Hash leaf_hash(const Event& event);

}  // namespace tuos
