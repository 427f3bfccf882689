#pragma once

#include "billing/cash/books.hpp"
#include "domain/change.hpp"

namespace tuos {

/// How the second books differ from the first, member by member. Both are drawn up at the same time: `at`, or that of
/// the latest record in either.
std::vector<Change> difference_of(const Books& before, const Books& after, Moment at);

/// Which of the effects that need a second person are among these changes, each as a clause such as "postpones a debt".
std::vector<std::string> reserved_effects(const std::vector<Change>& changes);

}  // namespace tuos
