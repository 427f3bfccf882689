#pragma once

#include <cstdint>
#include <string>

#include "domain/names.hpp"
#include "domain/units.hpp"

namespace tuos {

/// What a step can change for a member. Those up to `unbilled` are amounts, which add up over members.
enum class Aspect : std::uint8_t {
  owes,
  interest,  ///< Default interest that has run and is not yet charged.
  written_off,
  prepaid,
  is_owed,
  security,
  paid_in,
  paid_out,
  preliminary,     ///< Payable on the preliminaries that have no final yet.
  unbilled,        ///< What a billed period would now have it pay, as an adjustment.
  later_interest,  ///< What other rules do to the interest that will have run by a later day.
  due_time,        ///< Its amount is what is put off, or if negative what is brought forward.
  deadline,        ///< Of a notice. Its amount is what the notice asks, and negative if the deadline comes sooner.
  validity,        ///< Of a security. Its amount is negative, by the security's value, if any day is lost.
  payee,
  standing,
  notice,
  settlement,  ///< Whether a billed period can be settled, or the books drawn up.
};
constexpr auto names_of(Aspect /*tag*/) {
  return name_list("owes", "interest", "written_off", "prepaid", "is_owed", "security", "paid_in", "paid_out",
                   "preliminary", "unbilled", "later_interest", "due_time", "deadline", "validity", "payee", "standing",
                   "notice", "settlement");
}

/// One part of a step's effect.
struct Change {
  std::string member;
  Aspect aspect = Aspect::owes;
  std::string about;  ///< The run, period, security or notice, if it is about one.
  Money amount;
  std::string before;  ///< These two are empty for an amount.
  std::string after;

  bool is_amount() const { return aspect <= Aspect::unbilled; }
  bool operator==(const Change&) const = default;
};

}  // namespace tuos
