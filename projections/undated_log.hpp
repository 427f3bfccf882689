#pragma once

#include <mutex>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "events/billing_events.hpp"
#include "events/event_source.hpp"
#include "projections/snapshot.hpp"

namespace tuos {

/// The events with no trading day, other than statements and those beside settlement, up to a position. Those of the
/// bulk types are held as records, which may come from the snapshot. It may go on beyond the position of
/// a view that uses it, so views keep it to themselves. Threads may share it.
class UndatedLog {
 public:
  /// `snapshot` may be null.
  UndatedLog(const EventSource& source, Position up_to, std::shared_ptr<const Snapshot> snapshot);
  /// Another up to a position, and then some more events.
  UndatedLog(const UndatedLog& earlier, Position up_to, std::vector<Event> more);

  static Selection selection(Position after, Position up_to);

  const Snapshot& snapshot() const { return *snapshot_; }
  /// How far its events are those of the snapshot.
  Position snapshot_to() const { return snapshot_to_; }
  /// Those that are neither of the bulk types nor the roster's.
  std::span<const Event> sparse() const { return sparse_; }
  /// The roster's, in order, up to a position. They are read when first asked for, since much work needs none.
  std::vector<const Event*> roster(Position up_to) const;

  /// All of them. It reads what the snapshot stands for.
  std::span<const Event> whole() const { return *whole_; }
  /// Null if no event up to the position has the key. Needs a key that is not a payment's.
  const Event* keyed(const std::string& key, Position up_to) const;
  bool has_key(const std::string& key, Position up_to) const;
  /// How many records the snapshot lacks.
  std::size_t later_records() const { return bulk_events_.size(); }

  /// The bulk records up to a position, in order.
  std::vector<const Recorded<OtherCharge>*> charges(Position up_to) const {
    return records(*snapshot_->charges, later_charges_, up_to);
  }
  std::vector<const Timed<Receipt>*> receipts(Position up_to) const {
    return records(*snapshot_->receipts, later_receipts_, up_to);
  }
  std::vector<const Timed<Payout>*> payouts(Position up_to) const {
    return records(*snapshot_->payouts, later_payouts_, up_to);
  }

  /// It points into the log.
  const Lazy<ChargeHistory>& charge_history() const { return charges_; }

  /// With its statements.
  Run run(const RunHeader& header) const;
  /// The statements of a run are read once for all who ask.
  RunBills bills(const RunHeader& header) const;

 private:
  template <class Record>
  std::vector<const Record*> records(const std::vector<Record>& earlier, const std::vector<Record>& later,
                                     Position up_to) const {
    std::vector<const Record*> all;
    all.reserve(earlier.size() + later.size());
    for (const auto& [some, last] : {std::pair(&earlier, std::min(up_to, snapshot_to_)), {&later, up_to}}) {
      for (const Record& each : *some) {
        if (each.event > last) break;
        all.push_back(&each);
      }
    }
    return all;
  }

  void add(std::vector<Event> events);
  std::vector<Event> merged() const;
  std::unordered_map<std::string_view, const Event*> index_keys() const;

  const EventSource& source_;
  std::shared_ptr<const Snapshot> snapshot_;
  Position snapshot_to_;
  Position read_to_;                       ///< Where the log ended when the first of this line was made.
  Lazy<std::vector<Event>> first_roster_;  ///< Up to there, or beyond.
  std::vector<Event> later_roster_;
  std::vector<Event> sparse_;
  std::vector<Event> bulk_events_;  ///< After `snapshot_to_`.
  /// What those say, in the order of the log, voided ones included.
  std::vector<Recorded<OtherCharge>> later_charges_;
  std::vector<Timed<Receipt>> later_receipts_;
  std::vector<Timed<Payout>> later_payouts_;
  Lazy<std::vector<Event>> whole_{[this] { return merged(); }};
  Lazy<std::unordered_map<std::string_view, const Event*>> keys_{[this] { return index_keys(); }};
  Lazy<std::unordered_set<std::string_view>> snapshot_references_;
  Lazy<ChargeHistory> charges_{[this] { return ChargeHistory(charges(INT64_MAX)); }};
  mutable std::mutex mutex_;
  mutable std::map<Position, RunBills> bills_;  ///< Guarded by `mutex_`.
};

}  // namespace tuos
