#pragma once

#include <span>
#include <string>
#include <unordered_map>

#include "domain/claim.hpp"
#include "domain/lazy.hpp"
#include "domain/provenance.hpp"
#include "domain/register.hpp"
#include "domain/regulator_order.hpp"

namespace tuos {

constexpr const char* whole_system = "SYSTEM";

/// An intervention or a suspension of the market (Rules 6.2, 6.9.2.2).
struct Intervention {
  std::string id;
  std::string area;  ///< SYSTEM, a region or an island.
  IntervalRange intervals;

  bool operator==(const Intervention&) const = default;
};

/// A notice that prices are believed wrong and will be run again (Rules 3.10.5).
struct PricingError {
  std::string id;
  IntervalRange intervals;
  std::string reason;

  bool operator==(const PricingError&) const = default;
};

/// Ends a pricing error notice in some intervals.
struct PricingErrorEnd {
  std::string id;
  IntervalRange intervals;
  bool rerun = false;  ///< Whether a whole re-run ended it, and not a decision.
};

/// Any further amount that a counterparty pays an account (Rules 3.13.11.1).
struct OtherCharge {
  std::string id;
  std::string account;
  std::string counterparty;
  Date day;
  Money amount;
  std::string reason;

  bool operator==(const OtherCharge&) const = default;
};

/// Every other charge that was entered, in order. It does not own them.
struct ChargeHistory {
  using Entry = const Recorded<OtherCharge>*;
  ChargeHistory() = default;
  explicit ChargeHistory(const std::vector<Entry>& all);

  std::unordered_multimap<std::string_view, Entry> by_id;
  std::map<Date, std::vector<Entry>> by_day;
};

/// The other charges in force. A later one replaces one with the same id.
class OtherCharges {
 public:
  OtherCharges() = default;
  /// Those of a history up to a position. All the positions of a log can so share one history.
  OtherCharges(std::shared_ptr<const Lazy<ChargeHistory>> history, Position up_to, std::set<Position> voided)
      : history_(std::move(history)), up_to_(up_to), voided_(std::move(voided)) {}

  void add(const Recorded<OtherCharge>& charge) { added_[charge.value.id] = charge; }
  /// Null if there is none.
  const Recorded<OtherCharge>* find(const std::string& id) const;
  /// Each entry of the history with an id, or on a day, whether it is in force or not.
  std::vector<ChargeHistory::Entry> entries(std::string_view id) const;
  std::span<const ChargeHistory::Entry> entries(Date day) const;
  /// In order of id.
  std::vector<const Recorded<OtherCharge>*> on(DateRange days) const;

 private:
  std::shared_ptr<const Lazy<ChargeHistory>> history_ = std::make_shared<const Lazy<ChargeHistory>>();
  Position up_to_ = 0;
  std::set<Position> voided_;
  ByName<Recorded<OtherCharge>> added_;
};

/// What the operator and the regulator have declared or decided, by id. A later one replaces one with the same id.
struct Orders {
  ByName<Recorded<Intervention>> interventions;
  ByName<Recorded<PricingError>> pricing_errors;
  ByName<std::vector<Recorded<PricingErrorEnd>>> pricing_error_ends;
  OtherCharges other_charges;
  ByName<Claim> claims;
  ByName<Recorded<RegulatorOrder>> regulator_orders;
  ByName<Recorded<Release>> releases;
  ByName<Recorded<Substitution>> substitutions;

  /// The intervals of a day in which nothing recorded since a notice has ended it.
  SlotSet unended(const Recorded<PricingError>& notice, Date day) const {
    SlotSet slots = notice.value.intervals.slots_on(day);
    for (const auto& end : value_in(pricing_error_ends, notice.value.id)) {
      if (end.event > notice.event) slots &= ~end.value.intervals.slots_on(day);
    }
    return slots;
  }

  bool intervened_on(Date day) const {
    return std::any_of(interventions.begin(), interventions.end(),
                       [&](const auto& entry) { return entry.second.value.intervals.days().contains(day); });
  }
};

}  // namespace tuos
