#include "projections/keeper.hpp"

#include "events/cash_events.hpp"
#include "projections/keeping.hpp"
#include "projections/kept_store.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::shared_ptr<const KeptState> stored_state(const Log& log, Position up_to) {
  const std::string bytes = load_kept(log, up_to).bytes;
  try {
    return bytes.empty() ? nullptr : std::make_shared<const KeptState>(KeptState::unpack(bytes));
  } catch (const Discrepancy&) {
    return nullptr;
  }
}

}  // namespace

void Growth::note(const Event& event) {
  using enum EventType;
  if (event.trading_day) return;
  has_undated = true;
  const EventType type = type_of(event);
  records += std::ranges::count(bulk_types, type);
  statements += type == statement ? 1 : 0;
  if (std::ranges::count(
          std::array{parameter, holiday, withdrawal, reversal, security, opening_lines, opening_balances}, type) > 0)
    reaches_back = Moment::of(dawn);
  if (is_cash_event(type) || type == run)
    reaches_back = std::min(reaches_back, type == payment ? read_receipt(event).received : event.business_time);
}

Snapshot Keeper::snapshot(Position position) {
  if (patience_ == 0) return {log_, position, threads_};
  std::optional<Warm> warm;
  {
    const std::lock_guard lock(mutex_);
    warm = warm_;
  }
  const Position known = warm ? warm->snapshot.position() : position;
  const auto [leaf_then, leaf_now, has_undated] = log_.stretch(known, position);
  if (warm && warm->leaf != leaf_then) warm.reset();
  if (warm && position <= known) return position == known ? warm->snapshot : warm->snapshot.at(position);
  const Snapshot now = warm ? warm->snapshot.advanced(position, has_undated)
                            : Snapshot(log_, position, threads_, stored_state(log_, position));
  const std::lock_guard lock(mutex_);
  if (!warm || (warm_ && warm_->snapshot.position() < position)) warm_ = {now, leaf_now};
  // Others have renewed the state meanwhile.
  if (warm && now.undated().unkept() > warm->snapshot.undated().unkept() && now.undated().unkept() >= 2 * patience_)
    warm_.reset();
  return now;
}

Snapshot Keeper::snapshot(const Head& head) {
  if (const std::lock_guard lock(mutex_); written_ && written_->first == head) return written_->second;
  return snapshot(head.position);
}

void Keeper::foresee(const Snapshot& before, const Growth& growth, const Head& head) {
  if (patience_ == 0 || growth.has_undated) return;
  const Snapshot after = before.advanced(head.position, false);
  const std::lock_guard lock(mutex_);
  written_.emplace(head, after);
}

bool Keeper::is_worth_keeping(const Snapshot& snapshot, const Growth& growth) const {
  std::size_t size = snapshot.undated().unkept() + growth.records + growth.statements;
  for (const RunHeader& header : snapshot.run_headers()) size += header.statements;
  return snapshot.undated().kept().position > 0 || size >= patience_;
}

void Keeper::renew_if_due(const Snapshot& before, const Growth& growth, Position head, Moment now) {
  const KeptState& kept = before.undated().kept();
  const bool bears = growth.records > 0 || growth.reaches_back != never;
  const bool due = growth.statements > 0 || before.undated().unkept() + growth.records >= patience_ ||
                   (bears && (!kept.checkpoint || growth.reaches_back <= kept.checkpoint->at));
  if (patience_ == 0 || !due || !is_worth_keeping(before, growth)) return;
  try {
    keep(before.advanced(head), now);
  } catch (const Error&) {
    return;
  }
}

void Keeper::rebuild(Moment now) {
  drop_kept(log_);
  const Snapshot whole(log_, log_.size(), threads_);
  if (patience_ > 0 && is_worth_keeping(whole, {})) keep(whole, now);
}

void Keeper::keep(const Snapshot& snapshot, Moment now) {
  store_kept(log_, state_to_keep(snapshot, checkpoint_time(books_of(snapshot), now)));
  const std::lock_guard lock(mutex_);
  warm_.reset();
  written_.reset();
}

std::vector<std::string> kept_differences(const Log& log, const Snapshot& now) {
  const StoredState stored = load_kept(log, now.position());
  if (!stored.fault.empty()) return {stored.fault};
  if (stored.bytes.empty()) return {};
  try {
    const KeptState kept = KeptState::unpack(stored.bytes);
    const Snapshot then = kept.position <= now.position() ? now.at(kept.position) : now.advanced(kept.position);
    const auto time = kept.checkpoint ? std::optional(kept.checkpoint->at) : std::nullopt;
    if (state_to_keep(then, time).pack() == stored.bytes) return {};
    return {fmt::format("tuos_views.kept is not what the log gives at position {}", kept.position)};
  } catch (const Discrepancy& fault) {
    return {fmt::format("tuos_views.kept cannot be checked: {}", fault.what())};
  }
}

}  // namespace tuos
