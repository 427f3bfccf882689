#pragma once

#include <functional>
#include <memory>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "billing/statements/dispute.hpp"
#include "billing/statements/period_result.hpp"
#include "domain/cash_records.hpp"
#include "events/billing_events.hpp"
#include "events/event_source.hpp"
#include "projections/calculations/calculation.hpp"

namespace tuos {

/// The log up to one position. Every answer that Tuos gives is a pure function of a snapshot, and nothing is cached
/// between commands. It reads the undated events once, and a trading day's events when asked. Threads may share it.
class Snapshot {
 public:
  Snapshot(const EventSource& source, Position position, unsigned threads);

  /// The same log up to an earlier position.
  Snapshot at(Position position) const;

  /// The same under another calculation version. It begins under the current one.
  Snapshot under(int version) const;
  /// As a run was decided: at its position, and under its calculation.
  Snapshot as_for(const RunOrder& order) const {
    return at(order.position).under(order.calculation).in(order.id.market);
  }
  /// The same for settling and billing another market. It begins with energy.
  Snapshot in(Market market) const;
  /// The same with further undated events that are not yet committed.
  Snapshot with(const std::vector<Event>& pending) const;
  /// The same with some parameters set otherwise on all days, for a what-if.
  Snapshot supposing(const std::vector<Setting>& settings) const;

  Position position() const { return position_; }
  Market market() const { return market_; }
  unsigned threads() const { return threads_; }
  const EventSource& source() const { return *source_; }
  const Calculation& formulas() const { return *calculation_; }
  Billing billing(Period period) const { return {calculation_->bill, period, reference_, market_}; }
  const Reference& reference() const { return reference_; }
  const ByName<Dispute>& disputes() const { return disputes_; }
  const CashRecords& cash() const { return cash_; }
  /// The events with no trading day, other than statements, standing offers and tokens.
  std::span<const Event> undated_events() const;

  /// Needs an event with no trading day.
  bool is_withdrawn(Position position) const { return withdrawn_.contains(position); }
  /// The latest event that was given this key, if it is in force.
  const Event* holder_of(const std::string& key) const;
  /// The key itself, or if that was used, the next unused one in its line: `payment B-1`, then `payment#2 B-1`.
  std::string unused_key(const std::string& key) const;

  /// Those in force, in order of issue. A run counts once its last statement is within the snapshot.
  const std::vector<RunHeader>& run_headers() const { return runs_; }
  const std::vector<RunHeader>& withdrawn_runs() const { return withdrawn_runs_; }
  /// In force or withdrawn. Refuses a run that was not issued.
  const RunHeader& run_header(const RunId& id) const;
  Run run(const RunHeader& header) const;
  /// Those in force.
  std::vector<Run> runs(Cycle cycle) const;
  std::vector<Run> runs(Period period) const { return runs(Cycle{period, market_}); }
  /// The events that gave a period's opening lines and are not withdrawn. The last one counts.
  std::vector<Position> openings_of(Period period) const;
  /// The id of the period's next run of a kind. Refuses one that cannot follow `earlier`, its runs, at that time.
  RunId next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier) const;

  /// A day's events of these types, with any withdrawals.
  std::vector<Event> day_events(Date day, const std::vector<EventType>& types) const;
  DayInputs day_inputs(Date day) const;

  Setup setup(Quantities quantities = Quantities::metered) const;
  std::unique_ptr<const SettledDay> settle_day(Date day, Quantities quantities = Quantities::metered) const;
  /// What a day posts to a party: none of its account's amounts, if that day is billed to another member.
  std::span<const Posting> postings(const SettledDay& day, const Party& party) const;
  /// Settles the days in parallel. `inspect` sees each with its workings, on any thread and in any order.
  PeriodResult settle(const std::vector<Date>& days, Quantities quantities = Quantities::metered,
                      const std::function<void(const SettledDay&)>& inspect = nullptr) const;

 private:
  using Events = std::shared_ptr<const std::vector<Event>>;
  Snapshot(const EventSource& source, Position position, unsigned threads, Events undated, const Calculation& formulas,
           Market market);

  /// The event that last took the key, or null, and the key for the next.
  std::pair<const Event*, std::string> follow_key(const std::string& key) const;

  const EventSource* source_;
  Position position_;
  unsigned threads_;
  Events undated_;
  const Calculation* calculation_;
  Market market_;
  std::set<Position> withdrawn_;
  std::unordered_map<std::string_view, const Event*> keyed_;
  Reference reference_;
  std::vector<RunHeader> runs_;
  std::vector<RunHeader> withdrawn_runs_;
  ByName<Dispute> disputes_;
  CashRecords cash_;
};

}  // namespace tuos
