#pragma once

#include "tests/histories/entry.hpp"

namespace tuos::testing {

/// A store in memory, and which of its events each numbered entry of a history gave. It decides nothing itself.
class HistoryLog {
 public:
  /// With `snapshots`, one is stored after nearly every entry, and the next operation begins from it.
  HistoryLog(const std::vector<std::string>& members, Bills bills, bool snapshots = false);

  /// Enters it under a number, by which later entries name it. Returns false if it is refused or changes nothing.
  bool enter(std::size_t number, const Entry& entry);
  /// Imports facts that nothing will name or void.
  void enter_file(const std::string& csv, Moment at);
  /// Voids an entry and all that is built on it.
  void withdraw(std::size_t number);
  bool holds(std::size_t number) const { return entered_.contains(number); }
  bool gave(std::size_t number, Position event) const;
  /// The payouts that an entry made, by member.
  ByName<Payout> payouts_of(std::size_t number) const;
  /// The run that an entry issued, or null.
  const RunBills* run_of(std::size_t number) const;

  Bills bills() const { return bills_; }
  const LogView& now() const { return now_.value(); }
  LogView from_events_alone() const { return session_.from_events_alone(now().position()); }
  const Books& books() const { return books_.value(); }

 private:
  /// With the run or the payout that it is about, as this log names them. Empty if that is not in force.
  std::optional<Entry> resolved(Entry entry) const;
  void read_again();

  Bills bills_;
  Session session_;
  std::map<std::size_t, std::vector<Position>> entered_;  ///< Without statements, which go with their run.
  std::optional<LogView> now_;
  std::optional<Books> books_;
};

}  // namespace tuos::testing
