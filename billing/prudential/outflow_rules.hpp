#pragma once

#include <functional>

#include "billing/prudential/obligations.hpp"

namespace tuos {

/// A way in which something goes to a member.
struct Outflow {
  enum class Kind : std::uint8_t {
    refund,   ///< Its own money is given back.
    release,  ///< A security changes, and may be worth less on some day.
    payout,   ///< It is paid what the market owes it.
    relief,   ///< A debt of its own is given up.
  };

  Kind kind = Kind::refund;
  std::string member;
  Cycle cycle;  ///< Of a relief.

  auto operator<=>(const Outflow&) const = default;
};

/// The cautions for a step with these outflows, by each member's `Obligations` (Rules 3.14.7(b), 3.15.7). `unbilled` is
/// asked only for a refund or a release.
std::vector<Message> caution_outflows(const std::set<Outflow>& outflows, const Books& before, const Books& after,
                                      Moment at, const std::function<UnbilledTrading(const std::string&)>& unbilled);

}  // namespace tuos
