#pragma once

#include "billing/cash/books.hpp"

namespace tuos {

/// Cautions for a notice to leave that is too short (Rules 2.6.2), or that leaves nodes behind.
std::vector<Message> caution_leaving(const Membership& change, Date today, const Register& parties);

// Each refuses what the books before it do not allow.

/// A member's leaving or return, or an indirect member's suspension or its end (Rules 2.6 to 2.8).
void require_allowed(const Books& before, const Timed<Membership>& change);

/// A deadline that is agreed in writing must be later than the one in force.
void require_allowed(const Books& before, const Timed<Extension>& extension);

}  // namespace tuos
