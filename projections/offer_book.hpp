#pragma once

#include <map>
#include <optional>
#include <vector>

#include "projections/log_view.hpp"

namespace tuos {

struct OfferInForce {
  Offer offer;
  Position event = 0;
};

/// The offers for one trading day.
///
/// A standing offer holds for its weekday. A node's first for an interval applies from the day after it is made, and a
/// later one only beyond the week ahead (Rules 3.5.9.2). A revision overrides just its own intervals (Rules 3.5.11).
class OfferBook {
 public:
  /// For one node, or for all if none is named.
  OfferBook(const LogView& view, Date day, const std::optional<std::string>& node);

  /// By node and product.
  std::map<std::pair<std::string, Product>, OfferInForce> in_force(int slot) const;

 private:
  struct Entry {
    OfferInForce held;
    bool applies_if_first = true;
    bool applies = true;
  };
  std::vector<Entry> entries_;
};

/// Whether the latest offers of the same kind already say exactly this in every interval that it covers, and whether
/// they say anything in any.
struct OfferComparison {
  bool known = false;
  bool same = false;
};
OfferComparison compare_offer(const LogView& view, const Offer& offer);

/// The revisions of a day, or with no day the standing offers, and their voidings.
std::vector<Event> offer_events(const LogView& view, std::optional<Date> day, const std::optional<std::string>& node);

}  // namespace tuos
