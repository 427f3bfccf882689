#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "domain/interval.hpp"
#include "domain/names.hpp"

namespace tuos {

enum class Missing : std::uint8_t {
  price,
  reading,
  rerun,  ///< Prices are under a pricing error notice.
  owner,
  account,
  estimate,  ///< A reading, with no schedule to stand in for it.
  region,
  host,
  history,  ///< For an administered price.
  link,
  link_flow,
  reserve_price,
  system_operator,
  contract_node,
  buyer_in_region,
  cap_history,  ///< Prices before capping, for the trigger of the secondary cap.
};
constexpr auto names_of(Missing /*tag*/) {
  return name_list("price", "reading", "re-run", "owner", "account", "estimate", "region", "host", "history", "link",
                   "link-flow", "reserve-price", "system-operator", "contract-node", "buyer-in-region", "cap-history");
}

/// A preview or a preliminary can go ahead on estimates and on prices under notice. A final or an adjustment cannot.
constexpr bool stops_any_run(Missing what) { return what != Missing::reading && what != Missing::rerun; }

/// Data that a day needs and lacks.
struct Gap {
  Missing what = Missing::price;
  std::string subject;
  Date day;
  SlotSet slots;
};

/// Gathers gaps, one for each kind, subject and day.
class Gaps {
 public:
  void note(Missing what, const std::string& subject, Date day, const SlotSet& slots) {
    if (slots.any()) noted_[{what, subject, day}] |= slots;
  }
  void add(const std::vector<Gap>& more) {
    for (const Gap& gap : more) note(gap.what, gap.subject, gap.day, gap.slots);
  }

  bool stop_any_run() const;
  /// In order of kind, subject and day.
  std::vector<Gap> list() const;

 private:
  std::map<std::tuple<Missing, std::string, Date>, SlotSet> noted_;
};

/// The gaps of one kind and subject over all days, in words.
struct GapSummary {
  Missing what = Missing::price;
  std::string subject;
  std::size_t intervals = 0;
  IntervalRange span;

  std::string text() const;
};

/// In order of kind, then subject.
std::vector<GapSummary> summarise(const std::vector<Gap>& gaps);

/// Refuses `action`, listing the gaps, if there is one that it cannot do without.
void refuse_gaps(const std::vector<Gap>& gaps, bool estimates_allowed, const std::string& action);

}  // namespace tuos
