#pragma once

#include <map>
#include <string>

#include "domain/calendar.hpp"
#include "domain/parameters.hpp"
#include "domain/register.hpp"

namespace tuos {

/// The dated parameters and the holidays. Asking for a parameter that has no value on the day is refused.
class Rulebook {
 public:
  void add(const Setting& setting) {
    settings_[setting.parameter][is_control(setting.parameter) ? dawn : setting.from] = setting.value;
  }

  /// Gives a parameter one value on all days, for a what-if.
  void suppose(const Setting& setting) { settings_[setting.parameter] = {{dawn, setting.value}}; }

  /// The value set from exactly this day, or null.
  const std::string* setting(Parameter parameter, Date from) const;
  /// The value in force on the day, or null.
  const std::string* find(Parameter parameter, Date day) const;
  const std::string& text(Parameter parameter, Date day) const;

  int whole(Parameter parameter, Date day) const {
    return static_cast<int>(parse_decimal(text(parameter, day), 0).units);
  }

  template <class Number>
  Number number(Parameter parameter, Date day) const {
    return {parse_decimal(text(parameter, day), Number::decimals).units};
  }

  template <class Choice>
  Choice choice(Parameter parameter, Date day) const {
    return named<Choice>(text(parameter, day)).value();
  }

  template <class Choice>
  bool is(Parameter parameter, Choice value, Date day) const {
    return choice<Choice>(parameter, day) == value;
  }
  /// Whether reserve is a market of its own on any of these days.
  bool bills_reserve_apart(DateRange days) const;

  bool enforced() const { return choice<Controls>(Parameter::controls, dawn) == Controls::enforced; }
  bool needs_two_persons() const { return whole(Parameter::approvers, dawn) > 1; }
  bool approves_all() const { return is(Parameter::approval_scope, ApprovalScope::all, dawn); }
  /// How these controls are weaker than earlier ones, as "approvers from 2 to 1"; or nothing.
  std::string weakening_from(const Rulebook& earlier) const;

  const std::map<Parameter, std::map<Date, std::string>>& settings() const { return settings_; }

  Calendar calendar;

 private:
  std::map<Parameter, std::map<Date, std::string>> settings_;
};

}  // namespace tuos
