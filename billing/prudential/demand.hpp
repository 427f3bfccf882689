#pragma once

#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "domain/cash_records.hpp"

namespace tuos {

/// A call for money or security, and what became of it on the facts now known.
struct Demand {
  const Timed<Notice>* notice = nullptr;
  Moment dated;
  Moment opened;  ///< The time up to which the books were known when it was made.
  Moment deadline = never;
  Money rest;
  std::optional<Moment> met;  ///< Once met, it stays met.

  bool open() const { return !met; }
  bool was_missed_at(Moment at) const { return at > deadline && at < met.value_or(never); }
};

/// What answers the demands of one kind.
struct Answers {
  std::multimap<Moment, Money> provided;
  std::set<Moment> changes;  ///< Other times at which the lack may have fallen.
  /// What is lacking at `at`, leaving out what happened after `until`.
  std::function<Money(Moment at, Moment until)> lack;
  /// A rest below this counts as met, and a lack below it is not asked for.
  std::function<Money(Moment at)> least;
};

/// Follows demands through time, up to a horizon. Each peso that is provided meets one of them, the oldest first
/// (Rules 3.15.11.2), and together they never ask more than is lacking. Returns what is lacking at `at` that none asks.
Money follow_demands(std::vector<Demand>& demands, const Answers& answers, Moment at, Moment horizon);

}  // namespace tuos
