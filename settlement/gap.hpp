#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "domain/interval.hpp"
#include "domain/names.hpp"

namespace tuos {

enum class Missing : std::uint8_t {
  price,    ///< Of a node that is settled or that a contract refers to. Stops any run.
  reading,  ///< The schedule stands in for it, except in a final or an adjustment.
  owner,    ///< Of a node with metered flow. Stops any run.
  account,  ///< A node or contract belongs to an account that is not registered that day. Stops any run.
};
constexpr auto names_of(Missing /*tag*/) { return name_list("price", "reading", "owner", "account"); }

/// Data that a day needs and lacks.
struct Gap {
  Missing what = Missing::price;
  std::string subject;
  Date day;
  SlotSet slots;
};

/// The gaps of one kind and subject over all days, in words.
struct GapSummary {
  Missing what = Missing::price;
  std::string subject;
  std::size_t intervals = 0;
  Interval first;
  Interval last;

  std::string text() const;
};

/// In order of kind, then subject. Needs the gaps in order of day.
std::vector<GapSummary> summarise(const std::vector<Gap>& gaps);

/// Refuses `action`, listing the gaps, if there is one that it cannot do without.
void refuse_gaps(const std::vector<Gap>& gaps, bool estimates_allowed, const std::string& action);

}  // namespace tuos
