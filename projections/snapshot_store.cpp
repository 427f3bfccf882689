#include "projections/snapshot_store.hpp"

#include "events/cash_events.hpp"
#include "projections/keeping.hpp"
#include "projections/kept_store.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::shared_ptr<const KeptState> stored_state(const Log& log, Position up_to) {
  std::string bytes = load_kept(log, up_to).bytes;
  try {
    return bytes.empty() ? nullptr : std::make_shared<const KeptState>(KeptState::unpack(std::move(bytes)));
  } catch (const Discrepancy&) {
    return nullptr;
  }
}

/// How a state, whose packed form is `bytes`, differs from what the events give. `name` says where it is held.
std::vector<std::string> differences_of(const std::string& bytes, const LogView& now, std::string_view name) {
  try {
    const KeptState kept = KeptState::unpack(bytes);
    const LogView then = kept.position <= now.position() ? now.at(kept.position) : now.advanced(kept.position);
    const auto time = kept.checkpoint ? std::optional(kept.checkpoint->at) : std::nullopt;
    if (state_to_keep(then, time).pack() == bytes) return {};
    return {fmt::format("{} is not what the log gives at position {}", name, kept.position)};
  } catch (const Discrepancy& fault) {
    return {fmt::format("{} cannot be checked: {}", name, fault.what())};
  }
}

}  // namespace

void Backlog::note(const Event& event) {
  using enum EventType;
  if (event.trading_day) return;
  has_undated = true;
  const EventType type = type_of(event);
  records += std::ranges::count(bulk_types, type);
  statements += type == statement ? 1 : 0;
  if (std::ranges::count(std::array{parameter, holiday, voiding, reversal, security, opening_lines, opening_balances},
                         type) > 0)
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
  const LogView now = warm ? warm->view.advanced(position, has_undated)
                           : LogView(log_, position, threads_, stored_state(log_, position));
  const std::lock_guard lock(mutex_);
  if (!warm || (warm_ && warm_->view.position() < position)) warm_ = {now, leaf_now};
  // Others have renewed the state meanwhile.
  if (warm && now.undated().unkept() > warm->view.undated().unkept() && now.undated().unkept() >= 2 * threshold_)
    warm_.reset();
  return now;
}

LogView SnapshotStore::view(const Head& head) {
  if (const std::lock_guard lock(mutex_); written_ && written_->first == head) return written_->second;
  return view(head.position);
}

void SnapshotStore::foresee(const LogView& before, const Backlog& backlog, const Head& head) {
  if (threshold_ == 0 || backlog.has_undated) return;
  const LogView after = before.advanced(head.position, false);
  const std::lock_guard lock(mutex_);
  written_.emplace(head, after);
}

bool SnapshotStore::is_worth_keeping(const LogView& view, const Backlog& backlog) const {
  std::size_t size = view.undated().unkept() + backlog.records + backlog.statements;
  for (const RunHeader& header : view.run_headers()) size += header.statements;
  return view.undated().kept().position > 0 || size >= threshold_;
}

void SnapshotStore::renew_if_due(const LogView& before, const Backlog& backlog, Position head, Moment now) {
  const KeptState& kept = before.undated().kept();
  const bool bears = backlog.records > 0 || backlog.reaches_back != never;
  const bool due = backlog.statements > 0 || before.undated().unkept() + backlog.records >= threshold_ ||
                   (bears && (!kept.checkpoint || backlog.reaches_back <= kept.checkpoint->at));
  if (threshold_ == 0 || !due || !is_worth_keeping(before, backlog)) return;
  try {
    keep(before.advanced(head), now);
  } catch (const Error&) {
    return;
  }
}

void SnapshotStore::rebuild(Moment now) {
  drop_kept(log_);
  const LogView whole(log_, log_.size(), threads_);
  if (threshold_ > 0 && is_worth_keeping(whole, {})) keep(whole, now);
}

void SnapshotStore::keep(const LogView& view, Moment now) {
  store_kept(log_, state_to_keep(view, checkpoint_time(books_of(view), now)));
  const std::lock_guard lock(mutex_);
  warm_.reset();
  written_.reset();
}

std::vector<std::string> SnapshotStore::check(const LogView& now) {
  std::optional<Warm> warm;
  {
    const std::lock_guard lock(mutex_);
    warm.swap(warm_);
    written_.reset();
    ++checks_;
  }
  const StoredState stored = load_kept(log_, now.position());
  std::vector<std::string> found;
  if (!stored.fault.empty()) found = {stored.fault};
  if (!stored.bytes.empty()) found = differences_of(stored.bytes, now, "tuos_views.kept");
  if (!warm || warm->view.undated().kept().position == 0) return found;
  try {
    const std::string held = warm->view.undated().kept().pack();
    if (held != stored.bytes)
      std::ranges::copy(differences_of(held, now, "the server's copy of the kept state"), std::back_inserter(found));
  } catch (const Discrepancy& fault) {
    found.push_back(fmt::format("the server's copy of the kept state cannot be read: {}", fault.what()));
  }
  return found;
}

}  // namespace tuos
