#include "projections/cache/snapshot_store.hpp"

#include "events/cash_events.hpp"
#include "projections/cache/snapshot_bytes.hpp"
#include "projections/cache/snapshot_seal.hpp"
#include "projections/cache/snapshot_taking.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::shared_ptr<const Snapshot> stored_snapshot(const Log& log) {
  std::string bytes = load_snapshot(log).bytes;
  try {
    return bytes.empty() ? nullptr : std::make_shared<const Snapshot>(unpacked_snapshot(std::move(bytes)));
  } catch (const Discrepancy&) {
    return nullptr;
  }
}

/// How a snapshot, whose packed form is `bytes`, differs from what the events give. `name` says where it is held.
std::vector<std::string> differences_of(const std::string& bytes, const LogView& now, std::string_view name) {
  try {
    const Snapshot held = unpacked_snapshot(bytes);
    const LogView then = held.position <= now.position() ? now.at(held.position) : now.advanced(held.position);
    const auto time = held.checkpoint ? std::optional(held.checkpoint->at) : std::nullopt;
    if (packed(snapshot_of(then, time)) == bytes) return {};
    return {fmt::format("{} is not what the log gives at position {}", name, held.position)};
  } catch (const Discrepancy& fault) {
    return {fmt::format("{} cannot be checked: {}", name, fault.what())};
  }
}

}  // namespace

void Backlog::note(const Event& event) {
  using enum EventType;
  if (event.trading_day) return;
  const EventType type = type_of(event);
  records += std::ranges::count(bulk_types, type);
  statements += type == statement ? 1 : 0;
  // The snapshot also holds what is open at the bank.
  if (traits_of(type).reach == trait::Reach::all_books || type == parameter || type == holiday ||
      is_in<trait::Family::bank>(type))
    reaches_back = Moment::of(dawn);
  if (is_cash_event(type) || type == run)
    reaches_back = std::min(reaches_back, type == payment ? read_receipt(event).received : event.business_time);
}

LogView SnapshotStore::view(Position position) {
  if (threshold_ == 0) return {log_, position, threads_};
  std::optional<Warm> warm;
  {
    const std::lock_guard lock(mutex_);
    warm = warm_;
  }
  const Position known = warm ? warm->view.position() : position;
  const auto [leaf_then, leaf_now, has_undated] = log_.stretch(known, position);
  if (warm && warm->leaf != leaf_then) warm.reset();
  if (warm && position <= known) return position == known ? warm->view : warm->view.at(position);
  const auto snapshot = warm ? warm->snapshot : stored_snapshot(log_);
  const LogView now = warm ? warm->view.advanced(position, has_undated) : LogView(log_, position, threads_, snapshot);
  const std::lock_guard lock(mutex_);
  if (!warm || (warm_ && warm_->view.position() < position)) warm_ = {now, leaf_now, snapshot};
  // Others have renewed the snapshot meanwhile.
  const std::size_t gathered = now.head_start().later_records;
  if (warm && gathered > warm->view.head_start().later_records && gathered >= 2 * threshold_) warm_.reset();
  return now;
}

bool SnapshotStore::is_worth_keeping(const LogView& view, const Backlog& backlog) const {
  std::size_t size = view.head_start().later_records + backlog.records + backlog.statements;
  for (const RunHeader& header : view.run_headers()) size += header.statements;
  return view.head_start().position > 0 || size >= threshold_;
}

void SnapshotStore::renew_if_due(const LogView& before, const Backlog& backlog, Position head, Moment now) {
  const HeadStart start = before.head_start();
  const bool bears = backlog.records > 0 || backlog.reaches_back != never;
  const bool due = backlog.statements > 0 || start.later_records + backlog.records >= threshold_ ||
                   (bears && (!start.checkpoint || backlog.reaches_back <= start.checkpoint->at));
  if (threshold_ == 0 || !due || !is_worth_keeping(before, backlog)) return;
  try {
    keep(before.advanced(head), now);
  } catch (const Error&) {
    return;
  }
}

void SnapshotStore::rebuild(Moment now) {
  log_.drop_snapshot();
  const LogView whole(log_, log_.size(), threads_);
  if (threshold_ > 0 && is_worth_keeping(whole, {})) keep(whole, now);
}

void SnapshotStore::keep(const LogView& view, Moment now) {
  store_snapshot(log_, snapshot_of(view, checkpoint_time(books_of(view), now)));
  const std::lock_guard lock(mutex_);
  warm_.reset();
}

std::vector<std::string> SnapshotStore::check(const LogView& now) {
  std::optional<Warm> warm;
  {
    const std::lock_guard lock(mutex_);
    warm.swap(warm_);
    ++checks_;
  }
  const LoadedSnapshot stored = load_snapshot(log_);
  std::vector<std::string> found;
  if (!stored.fault.empty()) found = {stored.fault};
  if (!stored.bytes.empty()) found = differences_of(stored.bytes, now, "tuos_views.kept");
  if (!warm || !warm->snapshot) return found;
  try {
    const std::string held = packed(*warm->snapshot);
    if (held != stored.bytes)
      std::ranges::copy(differences_of(held, now, "the server's copy of the snapshot"), std::back_inserter(found));
  } catch (const Discrepancy& fault) {
    found.push_back(fmt::format("the server's copy of the snapshot cannot be read: {}", fault.what()));
  }
  return found;
}

}  // namespace tuos
