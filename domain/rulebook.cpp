#include "domain/rulebook.hpp"

#include "domain/errors.hpp"

namespace tuos {

const std::string* Rulebook::setting(Parameter parameter, Date from) const {
  return find_in(value_in(settings_, parameter), from);
}

const std::string* Rulebook::find(Parameter parameter, Date day) const {
  const std::string* set = in_force_on(value_in(settings_, parameter), day);
  return set != nullptr ? set : built_in_value(parameter, day);
}

const std::string& Rulebook::text(Parameter parameter, Date day) const {
  const std::string* value = find(parameter, day);
  if (value == nullptr) {
    throw Refusal("{} has no value on {}; import a Parameters file (parameter,value,from) that sets it",
                  name_of(parameter), day.text());
  }
  return *value;
}

bool Rulebook::bills_reserve_apart(DateRange days) const {
  for (Date day = days.from; day <= days.to; ++day) {
    if (is(Parameter::reserve_billing, ReserveBilling::separate, day)) return true;
  }
  return false;
}

std::string Rulebook::weakening_from(const Rulebook& earlier) const {
  std::vector<std::string> weaker;
  if (earlier.enforced() && !enforced()) weaker.emplace_back("controls from enforced to advisory");
  if (earlier.needs_two_persons() && !needs_two_persons()) weaker.emplace_back("approvers from 2 to 1");
  if (earlier.approves_all() && !approves_all()) weaker.emplace_back("approval_scope from all to outflows");
  return joined(weaker, " and ");
}

}  // namespace tuos
