#include "projections/undated_log.hpp"

#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"

namespace tuos {
namespace {

Run with_statements(const EventSource& source, const RunHeader& header) {
  Run whole = header.run;
  const Selection following{.after = header.position, .up_to = header.last_position()};
  for_each_in_force(source.read(following), [&](EventType type, const Event& event) {
    if (type != EventType::statement) return;
    IssuedStatement issued = read_statement(event);
    if (issued.run == whole.order.id) whole.statements.push_back(std::move(issued.statement));
  });
  if (whole.statements.size() != static_cast<std::size_t>(header.statements)) {
    throw Discrepancy("{} should have {} statements but has {}; run {}", whole.order.id.text(), header.statements,
                      whole.statements.size(), advice(Op::verify));
  }
  return whole;
}

/// It refers to nothing but the source, and so serves later logs too.
std::function<Run()> run_reader(const EventSource& source, std::span<const Event> sparse, const RunHeader& header) {
  if (header.run.order.given) return [event = up_to(sparse, header.position).back()] { return read_opening(event); };
  return [&source, header] { return with_statements(source, header); };
}

Selection without(std::span<const EventType> types, Selection selection) {
  for (const EventType type : types) selection.skipped_types.push_back(name_of(type));
  return selection;
}

template <class Record>
std::vector<Record> records_up_to(const std::vector<Record>& all, Position position) {
  return {all.begin(), std::ranges::upper_bound(all, position, {}, &Record::event)};
}

Lazy<std::unordered_set<std::string_view>> references_in(const std::shared_ptr<const Snapshot>& snapshot) {
  return Lazy<std::unordered_set<std::string_view>>([snapshot] {
    std::unordered_set<std::string_view> all(snapshot->receipts->size());
    for (const Receipt& each : *snapshot->receipts) all.insert(each.reference);
    return all;
  });
}

}  // namespace

Selection UndatedLog::selection(Position after, Position up_to) {
  return {.after = after, .up_to = up_to, .undated = true, .skipped_types = type_names(types_beside_settlement)};
}

UndatedLog::UndatedLog(const EventSource& source, Position up_to, std::shared_ptr<const Snapshot> snapshot)
    : source_(source),
      snapshot_(snapshot ? std::move(snapshot) : std::make_shared<const Snapshot>()),
      snapshot_to_(std::min(snapshot_->position, up_to)),
      read_to_(up_to),
      first_roster_([&source, up_to] {
        return source.read({.up_to = up_to, .undated = true, .types = type_names(roster_types)});
      }),
      snapshot_references_(references_in(snapshot_)) {
  const Selection covered = without(bulk_types, selection(0, snapshot_to_));
  if (snapshot_to_ > 0) add(source.read(without(roster_types, covered)));
  if (snapshot_to_ < up_to) add(source.read(without(roster_types, selection(snapshot_to_, up_to))));
}

UndatedLog::UndatedLog(const UndatedLog& earlier, Position up_to, std::vector<Event> more)
    : source_(earlier.source_),
      snapshot_(earlier.snapshot_),
      snapshot_to_(std::min(earlier.snapshot_to_, up_to)),
      read_to_(std::min(earlier.read_to_, up_to)),
      first_roster_(earlier.first_roster_),
      snapshot_references_(earlier.snapshot_references_) {
  std::ranges::copy(tuos::up_to(earlier.later_roster_, up_to), std::back_inserter(later_roster_));
  std::ranges::copy(tuos::up_to(earlier.sparse_, up_to), std::back_inserter(sparse_));
  std::ranges::copy(tuos::up_to(earlier.bulk_events_, up_to), std::back_inserter(bulk_events_));
  later_charges_ = records_up_to(earlier.later_charges_, up_to);
  later_receipts_ = records_up_to(earlier.later_receipts_, up_to);
  later_payouts_ = records_up_to(earlier.later_payouts_, up_to);
  add(std::move(more));
  const std::lock_guard lock(earlier.mutex_);
  bills_.insert(earlier.bills_.begin(), earlier.bills_.upper_bound(up_to));
}

void UndatedLog::add(std::vector<Event> events) {
  for (Event& event : events) {
    const EventType type = type_of(event);
    read_in(event, [&] {
      if (type == EventType::other_charge) later_charges_.push_back(read_other_charge(event));
      if (type == EventType::payment) later_receipts_.push_back(read_receipt(event));
      if (type == EventType::payout) later_payouts_.push_back(read_payout(event));
    });
    const bool of_roster = is_in<trait::Family::roster>(type);
    (of_roster ? later_roster_ : is_bulk(type) ? bulk_events_ : sparse_).push_back(std::move(event));
  }
}

std::vector<const Event*> UndatedLog::roster(Position up_to) const {
  std::vector<const Event*> all;
  for (const Event& event : tuos::up_to(*first_roster_, std::min(up_to, read_to_))) all.push_back(&event);
  for (const Event& event : tuos::up_to(later_roster_, up_to)) all.push_back(&event);
  return all;
}

std::vector<Event> UndatedLog::merged() const {
  std::vector<Event> all;
  if (snapshot_to_ > 0) all = source_.read({.up_to = snapshot_to_, .undated = true, .types = type_names(bulk_types)});
  all.insert(all.end(), bulk_events_.begin(), bulk_events_.end());
  const auto middle = std::ssize(all);
  for (const Event* event : roster(INT64_MAX)) all.push_back(*event);
  all.insert(all.end(), sparse_.begin(), sparse_.end());
  std::ranges::sort(all.begin() + middle, all.end(), {}, &Event::position);
  std::ranges::inplace_merge(all, all.begin() + middle, {}, &Event::position);
  return all;
}

std::unordered_map<std::string_view, const Event*> UndatedLog::index_keys() const {
  std::unordered_map<std::string_view, const Event*> keys;
  for (const std::vector<Event>* events : {&sparse_, &bulk_events_}) {
    for (const Event& event : *events) {
      if (!event.key.empty()) keys[event.key] = &event;
    }
  }
  return keys;
}

const Event* UndatedLog::keyed(const std::string& key, Position up_to) const {
  const Event* event = value_in(*keys_, key);
  return event != nullptr && event->position <= up_to ? event : nullptr;
}

bool UndatedLog::has_key(const std::string& key, Position up_to) const {
  if (keyed(key, up_to) != nullptr) return true;
  return snapshot_references_->contains(std::string_view(key).substr(key.find(' ') + 1)) &&
         !source_.read({.up_to = std::min(up_to, snapshot_to_), .keys = {key}}).empty();
}

Run UndatedLog::run(const RunHeader& header) const { return run_reader(source_, sparse_, header)(); }

RunBills UndatedLog::bills(const RunHeader& header) const {
  const std::lock_guard lock(mutex_);
  if (const RunBills* known = find_in(bills_, header.position)) return *known;
  const RunOrder& order = header.run.order;
  const auto read = std::make_shared<const std::function<Run()>>(run_reader(source_, sparse_, header));
  RunBills& bills = bills_[header.position] = {.id = order.id,
                                               .event = header.position,
                                               .issued = order.issued,
                                               .due = header.run.due,
                                               .payout = header.run.payout,
                                               .given = order.given};
  const auto* ready = header.position <= snapshot_to_ ? find_in(snapshot_->amounts, header.position) : nullptr;
  bills.amounts = ready != nullptr ? *ready : Lazy<BilledAmounts>([read] { return BilledAmounts::of((*read)()); });
  bills.parties = Lazy<std::set<Party>>([read] {
    std::set<Party> parties;
    for (const Statement& each : (*read)().statements) parties.insert(each.party());
    return parties;
  });
  return bills;
}

}  // namespace tuos
