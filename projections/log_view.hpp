#pragma once

#include <functional>
#include <memory>
#include <set>
#include <span>
#include <vector>

#include "billing/statements/dispute.hpp"
#include "billing/statements/period_result.hpp"
#include "domain/cash_records.hpp"
#include "events/billing_events.hpp"
#include "events/event_source.hpp"
#include "events/network_events.hpp"
#include "projections/calculations/calculation.hpp"
#include "projections/undated_log.hpp"

namespace tuos {

/// What a view has from a snapshot. A ledger passes over a checkpoint or a list that does not fit its own records.
struct HeadStart {
  Position position = 0;          ///< Zero for a view of the events alone.
  std::size_t later_records = 0;  ///< Of the bulk types, which were read from events.
  std::shared_ptr<const LedgerCheckpoint> checkpoint;
  std::shared_ptr<const BilledMembers> billed;
  std::shared_ptr<const BankStanding> bank;  ///< Null unless the view has all the events that it was made from.
};

/// The log up to one position. Every answer that Tuos gives is a pure function of a view. It reads the undated
/// events once, the roster's when first needed, and a trading day's when asked. Copies are cheap, and threads may share
/// one.
class LogView {
 public:
  /// Without a snapshot, it rests on the events alone.
  LogView(const EventSource& source, Position position, unsigned threads,
          std::shared_ptr<const Snapshot> snapshot = nullptr);
  LogView(const LogView& other);
  LogView(LogView&& other) noexcept;
  LogView& operator=(const LogView& other);
  LogView& operator=(LogView&& other) noexcept;
  ~LogView();

  /// The same log up to an earlier position.
  LogView at(Position position) const;

  /// The same log up to a later position. A caller who knows that no undated event lies between saves a query.
  LogView advanced(Position position, bool may_have_undated = true) const;

  /// The same under another calculation version. It begins under the current one.
  LogView under(int version) const;
  /// As a run was decided: at its position, and under its calculation.
  LogView as_for(const RunOrder& order) const {
    return at(order.position).under(order.calculation).in(order.id.market);
  }
  /// The same for settling and billing another market. It begins with energy.
  LogView in(Market market) const;
  /// The same with further undated events that are not yet committed.
  LogView with(const std::vector<Event>& pending) const;
  /// The same log with any further events, from a source that has them all and outlives the view.
  LogView over(const EventSource& longer, Position position) const {
    return {longer, position, threads_, {undated_, &undated_->snapshot()}};
  }
  /// The same with some parameters set otherwise on all days, for a what-if.
  LogView supposing(const std::vector<Setting>& settings) const;

  Position position() const { return position_; }
  Market market() const { return market_; }
  unsigned threads() const { return threads_; }
  /// It ends at the position, and lives as long as this copy of the view.
  const EventSource& source() const { return within_; }
  const Calculation& formulas() const { return *calculation_; }
  Billing billing(Period period) const;
  const Reference& reference() const { return *reference_; }
  const ByName<Dispute>& disputes() const { return folded_->disputes; }
  const CashRecords& cash() const { return *folded_->cash; }
  /// The market network model. It is read when first asked for.
  const Grid& grid() const { return *grid_; }
  HeadStart head_start() const;
  /// The records of the bulk types, in order, voided ones included.
  std::vector<const Recorded<OtherCharge>*> charges() const { return undated_->charges(position_); }
  std::vector<const Timed<Receipt>*> receipts() const { return undated_->receipts(position_); }
  std::vector<const Timed<Payout>*> payouts() const { return undated_->payouts(position_); }
  /// The events with no trading day, other than statements and those beside settlement. It is slow in a long log.
  std::span<const Event> undated_events() const;
  /// The same without those of the bulk types.
  std::vector<const Event*> sparse_and_roster_events() const;
  /// The same without the roster's too.
  std::span<const Event> sparse_events() const;

  /// Needs an event with no trading day.
  bool is_voided(Position position) const { return folded_->voided.contains(position); }
  /// The latest event that was given this key, if it is in force. Needs a key that is not a payment's.
  const Event* holder_of(const std::string& key) const;
  /// The key itself, or if that was used, the next unused one in its line: `payment B-1`, then `payment#2 B-1`.
  std::string unused_key(const std::string& key) const;

  /// Those in force, in order of issue. A run counts once its last statement is within the view.
  const std::vector<RunHeader>& run_headers() const { return folded_->runs; }
  const std::vector<RunHeader>& voided_runs() const { return folded_->voided_runs; }
  /// In force or voided. Refuses a run that was not issued.
  const RunHeader& run_header(const RunId& id) const;
  /// These two throw Discrepancy for a run that ends beyond the view.
  Run run(const RunHeader& header) const;
  RunBills bills(const RunHeader& header) const;
  /// Those in force.
  std::vector<Run> runs(Cycle cycle) const;
  std::vector<Run> runs(Period period) const { return runs(Cycle{period, market_}); }
  /// The events that gave a cycle's opening lines and are not voided. The last one counts.
  std::vector<Position> openings_of(Cycle cycle) const;
  /// The id of the period's next run of a kind. Refuses one that cannot follow `earlier`, its runs, at that time.
  RunId next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier) const;

  /// A day's events of these types, with any voidings.
  std::vector<Event> day_events(Date day, const std::vector<EventType>& types) const;
  DayInputs day_inputs(Date day) const;

  Setup setup(Quantities quantities = Quantities::metered) const;
  std::unique_ptr<const SettledDay> settle_day(Date day, Quantities quantities = Quantities::metered) const;
  /// What a day posts to a party: only what is released to it, if that day is billed to another member.
  std::span<const Posting> postings(const SettledDay& day, const Party& party) const;
  /// Settles the days in parallel. `inspect` sees each with its workings, on any thread and in any order.
  PeriodResult settle(const std::vector<Date>& days, Quantities quantities = Quantities::metered,
                      const std::function<void(const SettledDay&)>& inspect = nullptr) const;
  /// The same in less time and memory, for a caller that needs no single day's amounts.
  PeriodResult settle_in_sum(const std::vector<Date>& days, Quantities quantities) const;

 private:
  /// Hands each day's result to `take`, in order.
  void settle_each(const std::vector<Date>& days, Quantities quantities,
                   const std::function<void(const SettledDay&)>& inspect,
                   const std::function<void(DayResult)>& take) const;

  /// What the undated events in force say.
  struct Folded {
    Folded(const std::shared_ptr<const UndatedLog>& undated, Position position);

    std::set<Position> voided;
    Reference reference;
    std::vector<RunHeader> runs;
    std::vector<RunHeader> voided_runs;
    bool cuts_a_run = false;  ///< Whether the position lies among a run's statements.
    ByName<Dispute> disputes;
    Lazy<CashRecords> cash;
  };

  LogView folding(std::shared_ptr<const UndatedLog> undated, Position position) const;
  void move_to(Position position);
  Lazy<Grid> lazy_grid() const;
  void require_within(const RunHeader& header) const;

  const EventSource* source_;
  Position position_;
  EventsUpTo within_{*source_, position_};
  unsigned threads_;
  const Calculation* calculation_ = &calculation(current_calculation);
  Market market_ = Market::energy;
  std::shared_ptr<const UndatedLog> undated_;
  std::shared_ptr<const Folded> folded_;
  std::shared_ptr<const Reference> reference_;
  Lazy<Grid> grid_ = lazy_grid();
};

}  // namespace tuos
