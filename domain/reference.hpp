#pragma once

#include "domain/orders.hpp"
#include "domain/register.hpp"
#include "domain/rulebook.hpp"

namespace tuos {

/// What holds across trading days.
struct Reference {
  Register parties;
  Rulebook rules;
  Orders orders;
};

}  // namespace tuos
