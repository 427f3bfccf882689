#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "billing/statements/dispute.hpp"
#include "billing/statements/period_result.hpp"
#include "domain/cash_records.hpp"
#include "events/billing_events.hpp"
#include "events/event_source.hpp"

namespace tuos {

/// The log up to one position. Every answer that Tuos gives is a pure function of a snapshot, and nothing is cached
/// between commands. It reads the undated events once, and a trading day's events when asked. Threads may share it.
class Snapshot {
 public:
  Snapshot(const EventSource& source, Position position, unsigned threads);

  /// The same log up to an earlier position.
  Snapshot at(Position position) const;

  /// The same with further undated events that are not yet committed.
  Snapshot with(const std::vector<Event>& pending) const;
  /// The same with some parameters set otherwise on all days, for a what-if.
  Snapshot supposing(const std::vector<Setting>& settings) const;

  Position position() const { return position_; }
  unsigned threads() const { return threads_; }
  const EventSource& source() const { return *source_; }
  const Reference& reference() const { return reference_; }
  const ByName<Dispute>& disputes() const { return disputes_; }
  const CashRecords& cash() const { return cash_; }
  /// The events with no trading day, other than statements, standing offers and tokens.
  std::span<const Event> undated_events() const;

  /// In order of issue. A run counts once its last statement is within the snapshot.
  const std::vector<RunHeader>& run_headers() const { return runs_; }
  /// Refuses a run that was not issued.
  const RunHeader& run_header(const RunId& id) const;
  Run run(const RunHeader& header) const;
  std::vector<Run> runs(Period period) const;

  /// A day's events of these types, with any withdrawals.
  std::vector<Event> day_events(Date day, const std::vector<EventType>& types) const;
  DayInputs day_inputs(Date day) const;

  Setup setup(Quantities quantities = Quantities::metered) const;
  std::unique_ptr<const SettledDay> settle_day(Date day, Quantities quantities = Quantities::metered) const;
  /// Settles the days in parallel. `inspect` sees each with its workings, on any thread and in any order.
  PeriodResult settle(const std::vector<Date>& days, Quantities quantities = Quantities::metered,
                      const std::function<void(const SettledDay&)>& inspect = nullptr) const;

 private:
  using Events = std::shared_ptr<const std::vector<Event>>;
  Snapshot(const EventSource& source, Position position, unsigned threads, Events undated);

  const EventSource* source_;
  Position position_;
  unsigned threads_;
  Events undated_;
  Reference reference_;
  std::vector<RunHeader> runs_;
  ByName<Dispute> disputes_;
  CashRecords cash_;
};

}  // namespace tuos
