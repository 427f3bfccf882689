#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "domain/names.hpp"
#include "domain/provenance.hpp"
#include "domain/units.hpp"

namespace tuos {

enum class ClaimKind : std::uint8_t {
  intervention,
  must_run,
  constrained_on,
  substituted,
  capped,
  redispatch,
  displaced
};
constexpr auto names_of(ClaimKind /*tag*/) {
  return name_list("intervention", "must-run", "constrained-on", "substituted", "capped", "re-dispatch", "displaced");
}

enum class ClaimStage : std::uint8_t { filed, complete, approved, rejected, reopened };
constexpr auto names_of(ClaimStage /*tag*/) {
  return name_list("filed", "complete", "approved", "rejected", "reopened");
}

/// What a generator claims for running as it was told to (APDM 4.2.3; DC2017-04-0006 section 2).
struct ClaimTerms {
  std::string node;
  ClaimKind kind = ClaimKind::intervention;
  IntervalRange intervals;
  Money fuel;
  Money operation;  ///< Variable operation and maintenance.

  bool operator==(const ClaimTerms&) const = default;
};

struct ClaimStep {
  std::string claim;
  ClaimStage stage = ClaimStage::filed;
  ClaimTerms terms;
  std::optional<Money> amount;  ///< Asked for or approved; empty for as much as the cap allows.
  Date day;
  std::string reason;
  Position event = 0;
  std::optional<Price> rate;       ///< Approved for each MWh, in place of the costs.
  std::optional<int> instalments;  ///< Empty for one.

  bool operator==(const ClaimStep&) const = default;
};

struct Claim {
  std::vector<ClaimStep> steps;  ///< Never empty.

  const ClaimStep& latest() const { return steps.back(); }
  const ClaimTerms& terms() const { return steps.front().terms; }
  bool operator==(const Claim&) const = default;
};

}  // namespace tuos
