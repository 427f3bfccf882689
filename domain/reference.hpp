#pragma once

#include "domain/office_records.hpp"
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
  OfficeRecords office;
};

}  // namespace tuos
