#pragma once

#include "tests/laws/market_facts.hpp"

namespace tuos::testing {

/// The operations of the table that write, but for those that are known to move no money. A new one is drawn like the
/// others, and fails the tests until some history accepts it.
const std::vector<const Operation*>& money_operations();

/// The feature that an accepted step gives its history.
std::optional<Feature> feature_of(const Command& command);
/// Whether it bears on what is billed, and not only on collection.
bool is_of_billing(const Command& command);

/// A use of an operation that may well be accepted. Each field is filled in by what the table says it takes.
Command drawn_step(const Operation& operation, const BackOffice& office, Random& random, Moment at);

}  // namespace tuos::testing
