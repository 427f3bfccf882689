#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// Tells at little cost that no event since a position can have changed a period's amounts. Where it cannot tell,
/// `changes_since` must decide.
class UnchangedPeriods {
 public:
  explicit UnchangedPeriods(const LogView& now);

  bool operator()(Period period, Position since) const;
  /// Those in which some event of a trading day is in force.
  const std::set<Period>& traded_periods() const { return traded_; }

 private:
  void note_charges(const std::map<Position, Position>& voidings);

  const LogView& now_;
  std::map<Date, Position> days_;  ///< The last event that bears on each day alone.
  std::set<Period> traded_;
  std::vector<std::pair<Position, DateRange>> reaches_;
};

}  // namespace tuos
