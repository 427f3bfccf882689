#pragma once

#include "domain/reference.hpp"
#include "events/event.hpp"

// The events that make up the register, the rulebook and the orders. None has a trading day.

namespace tuos {

struct Holiday {
  Date day;
  std::string name;
};

Event to_event(const Account& account);
Event to_event(const NodeEntry& entry);
Event to_event(const MeteringPoint& point);
MeteringPoint read_metering_point(const Event& event);
Event to_event(const CapacityList& list);
Event to_event(const Setting& setting);
Event to_event(const Holiday& holiday);

Event to_event(const Link& link);
Event to_event(const IslandNode& member);
Event to_event(const ContractTerms& terms);
Event to_event(const Intervention& intervention);
Event to_event(const PricingError& notice);
Event to_event(const PricingErrorEnd& end);
Event to_event(const OtherCharge& charge);
Recorded<OtherCharge> read_other_charge(const Event& event);
Event to_event(const Provider& provider);
Event to_event(const RegulatorOrder& order);
Event to_event(const Release& release);
Event to_event(const Substitution& substitution);
Event to_event(const WithholdingRates& rates);
Event to_event(const Certificate& certificate);
Certificate read_certificate(const Event& event);
Event to_event(const Details& details);
Event to_event(const Contact& contact);
/// `number` counts the claim's steps from 1.
Event to_event(const ClaimStep& step, std::size_t number);

/// Adds what the event says to the reference. Returns false, doing nothing, for an event of another family.
bool apply_reference_event(const Event& event, Reference& reference);

/// Takes an event out of force, as if it had never been entered. It has its target's trading day and subject.
Event voiding_of(const Event& target);
Position voided_position(const Event& voiding);
EventType voided_type(const Event& voiding);
/// The event's type, or for a voiding that of its target.
EventType type_concerned(const Event& event);

/// Needs an event of the roster's family.
void apply_roster_event(const Event& event, Roster& roster);

}  // namespace tuos
