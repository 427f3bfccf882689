#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "domain/interval.hpp"
#include "domain/offer.hpp"
#include "domain/provenance.hpp"
#include "domain/register.hpp"
#include "domain/shared_amount.hpp"
#include "domain/shared_curve.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The operator's pricing flag. The numbers are stored in events and never change.
enum class PriceFlag : std::uint8_t {
  ok = 0,
  substituted = 1,
  administered = 2,
  capped = 3,
  error = 4,
  none = 5,
  ordered = 6
};
constexpr auto names_of(PriceFlag /*tag*/) { return name_list("OK", "PSM", "AP", "SEC", "PEN", "NONE", "ORD"); }

/// The publications of a price, best first: DIPCEF, then the provisional DIPCER and RTD.
enum class Publication : std::uint8_t { final, provisional, dispatch };
constexpr auto names_of(Publication /*tag*/) { return name_list("final", "provisional", "dispatch"); }

/// A node's prices and schedule. As in every curve, only the values at `slots` mean anything.
struct PriceCurve {
  SlotSet slots;
  Region region = Region::luzon;
  Curve<Price> price;
  SharedCurve<Price> marginal;  ///< The system marginal price.
  Curve<Price> loss;
  SharedCurve<Price> congestion;
  Curve<Power> schedule;
  Curve<PriceFlag> flag{};
  Provenance events;
};

/// A node's net metered flow.
struct ReadingCurve {
  SlotSet slots;
  Curve<Energy> flow;
  SlotSet estimated;
  Provenance events;
};

struct ContractParties {
  std::string seller;
  std::string buyer;

  auto operator<=>(const ContractParties&) const = default;
};

/// Where a contract quantity is priced. The parties' own nodes may be blank.
struct ContractNodes {
  std::string reference;
  std::string seller;
  std::string buyer;

  auto operator<=>(const ContractNodes&) const = default;
};

template <class T>
struct Series {
  SlotSet slots;
  Curve<T> value;
  Provenance events;
};

using ContractCurve = Series<Energy>;

using ContractLegs = std::map<ContractNodes, ContractCurve>;

struct ReserveSchedule {
  SlotSet slots;
  Curve<Power> scheduled;
  Curve<Power> contracted;  ///< Settled outside the market (Rules 3.13.2).
  Provenance events;
};

struct RightPath {
  std::string holder;
  std::string sending_node;
  std::string receiving_node;

  auto operator<=>(const RightPath&) const = default;
};

struct RightCurve {
  SlotSet slots;
  Curve<Energy> quantity;
  Curve<Fraction> loss_differential;
  Provenance events;
};

/// Puts some slots of one series in place of another's.
template <class Whole, class Values>
void overlay(Whole& held, Values Whole::* values, const Whole& given, const SlotSet& slots) {
  for_each_slot(slots, [&](int slot) { (held.*values)[slot] = (given.*values)[slot]; });
  held.slots |= slots;
  held.events.add(slots, given.events);
}

/// Everything in force for one trading day.
struct DayInputs {
  Date day;
  std::map<Publication, ByName<PriceCurve>> prices;
  ByName<ReadingCurve> readings;
  std::map<ContractParties, ContractLegs> contracts;  ///< Only those that count.
  ByName<ReadingCurve> shared_meters;
  ByName<Series<Power>> telemetry;
  ByName<Series<Energy>> corrections;  ///< Notified under Rules 3.13.6(f).
  ByName<Series<Price>> ordered_prices;
  std::map<std::pair<Region, ReserveCategory>, Series<Price>> reserve_prices;
  std::map<std::pair<std::string, ReserveCategory>, ReserveSchedule> reserve_schedules;
  /// From the published results, which do not say how much is contracted.
  std::map<std::pair<std::string, ReserveCategory>, ReserveSchedule> published_reserves;
  std::map<std::pair<std::string, ReserveCategory>, Series<Power>> undelivered_reserves;
  std::set<std::pair<std::string, ReserveCategory>> listed_providers;  ///< In the day's reserve capacity list.
  std::map<RightPath, RightCurve> rights;
  ByName<Series<Energy>> link_readings;
  ByName<Series<Power>> link_schedules;
  /// In a member's log, from the operator's publication of the day. Its prices are then those that settlement used.
  std::vector<SharedAmount> shared_amounts;
  Position shared_event = 0;
};

}  // namespace tuos
