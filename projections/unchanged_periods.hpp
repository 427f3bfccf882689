#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// Tells at little cost that no event since a position can have changed a period's amounts. Where it cannot tell,
/// `changes_since` must decide.
class UnchangedPeriods {
 public:
  explicit UnchangedPeriods(const LogView& now);

  bool operator()(Period period, Position since) const;
  /// What keeps it from saying so: the days with later events, and the later events with no trading day that may bear
  /// on the period, voidings included.
  struct Suspects {
    std::set<Date> days;
    std::set<Position> events;
  };
  Suspects suspects(Period period, Position since) const;

  /// Those in which some event of a trading day is in force.
  const std::set<Period>& traded_periods() const { return traded_; }

 private:
  /// Events that replace or continue each other, so that the last bears on the days of all.
  struct Succession {
    std::vector<Position> events;  ///< With their voidings.
    std::vector<DateRange> days;
    Position last = 0;
    Position known_from = 0;  ///< For an account: no run before this position has billed it.
  };

  void note_charges();
  void note_reference_events();

  const LogView& now_;
  std::map<Date, Position> days_;  ///< The last event that bears on each day alone.
  std::set<Period> traded_;
  std::map<Position, Position> voidings_;  ///< By what they void.
  std::vector<Succession> successions_;
};

}  // namespace tuos
