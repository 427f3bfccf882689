#pragma once

#include "domain/orders.hpp"
#include "domain/register.hpp"
#include "domain/rulebook.hpp"
#include "domain/tax_records.hpp"

namespace tuos {

/// What holds across trading days.
struct Reference {
  Register parties;
  Rulebook rules;
  Orders orders;
  TaxRecords tax;
};

}  // namespace tuos
