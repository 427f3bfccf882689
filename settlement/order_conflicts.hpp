#pragma once

#include "domain/message.hpp"
#include "domain/reference.hpp"

namespace tuos {

// Why an order cannot stand beside the others and the rulebook, or nothing. The reference must hold it already.

Message conflict_of(const RegulatorOrder& order, const Reference& reference);
Message conflict_of(const Release& release, const Reference& reference);
Message conflict_of(const Substitution& substitution, const Reference& reference);

/// Whether an order's `borne_by` is blank, the operator, or a word that stands for many.
bool names_no_account(std::string_view word);

}  // namespace tuos
