#pragma once

#include <string>

#include "domain/interval.hpp"
#include "domain/reference.hpp"

namespace tuos {

// What Rules 3.13.1.1 asks of a declaration of contract quantities. A fault is empty if there is none.

/// It must cover its whole trading day.
std::string fault_in_cover(const std::string& seller, const std::string& buyer, Date day, const SlotSet& declared);

/// It must be made by its deadline.
std::string fault_in_declaring_time(Date day, Moment at, const Rulebook& rules);

/// The reference node of a contract that names none: the seller's only node, or else its only generator (clause (b)).
/// Empty if that leaves a choice.
std::string default_reference_node(const std::string& seller, Date day, const Register& parties);

}  // namespace tuos
