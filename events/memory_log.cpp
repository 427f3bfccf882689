#include "events/memory_log.hpp"

namespace tuos {

class MemoryLog::Turn : public WritersTurn {
 public:
  explicit Turn(const MemoryLog& log) : log_(log) {
    std::unique_lock lock(log.mutex_);
    if (!log.turn_ended_.wait_for(lock, std::chrono::seconds(log.lock_wait_.seconds), [&] { return !log.turn_taken_; }))
      log.lock_wait_.give_up("another writer");
    base_ = Frontier(log.events_.size(), log.tree_.subtrees());
    log.turn_taken_ = true;
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() override {
    const std::lock_guard lock(log_.mutex_);
    log_.turn_taken_ = false;
    log_.turn_ended_.notify_all();
  }

  const Frontier& base() const override { return base_; }

  std::optional<Event> keyed(const std::string& key) override {
    if (const auto own = keys_.find(key); own != keys_.end()) return batch_[own->second].event;
    const std::lock_guard lock(log_.mutex_);
    const auto earlier = log_.keys_.find(key);
    return earlier == log_.keys_.end() ? std::nullopt : std::optional(*earlier->second);
  }

  void put(const Event& event, const Hash& leaf, const Hash& subtree) override {
    if (!event.key.empty()) keys_[event.key] = batch_.size();
    batch_.push_back({event, leaf, subtree});
  }

  void mark() override {}

  void discard() override {
    batch_.clear();
    keys_.clear();
  }

  std::string login() override { return ""; }

  void commit(const Head& /*head*/) override {
    const std::lock_guard lock(log_.mutex_);
    for (StoredEvent& each : batch_) {
      log_.tree_.append(each.leaf_hash);
      const Event& event = log_.events_.emplace_back(std::move(each)).event;
      if (!event.key.empty()) log_.keys_[event.key] = &event;
    }
  }

 private:
  const MemoryLog& log_;
  Frontier base_;
  std::vector<StoredEvent> batch_;
  std::unordered_map<std::string, std::size_t> keys_;  ///< Into the batch.
};

std::unique_ptr<WritersTurn> MemoryLog::take_turn() const { return std::make_unique<Turn>(*this); }

std::vector<const StoredEvent*> MemoryLog::stored(const Selection& selection) const {
  const std::lock_guard lock(mutex_);
  std::vector<const StoredEvent*> found;
  const Position end = std::min<Position>(selection.up_to, std::ssize(events_));
  for (Position index = std::max<Position>(selection.after, 0); index < end; ++index) {
    if (selection.matches(events_[index].event)) found.push_back(&events_[index]);
  }
  return found;
}

void MemoryLog::scan_some(const Selection& selection, const std::function<void(Event&)>& visit, std::int64_t limit,
                          bool newest_first) const {
  std::vector<const StoredEvent*> found = stored(selection);
  if (newest_first) std::ranges::reverse(found);
  found.resize(std::min<std::int64_t>(std::ssize(found), limit));
  for (const StoredEvent* each : found) {
    Event event = each->event;
    if (selection.without_blocks) event.block.clear();
    visit(event);
  }
}

std::vector<Event> MemoryLog::read(const Selection& selection) const {
  std::vector<Event> events;
  scan(selection, [&](Event& event) { events.push_back(std::move(event)); });
  return events;
}

void MemoryLog::scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const {
  for (const StoredEvent* each : stored({.up_to = up_to})) {
    StoredEvent copy = *each;
    visit(copy);
  }
}

Position MemoryLog::size() const {
  const std::lock_guard lock(mutex_);
  return std::ssize(events_);
}

Head MemoryLog::head(Position position) const { return {position, Frontier(position, subtrees()).root()}; }

Log::Stretch MemoryLog::stretch(Position first, Position last) const {
  const auto leaf = [this](Position position) {
    const auto found = stored({.after = position - 1, .up_to = position});
    return found.empty() ? Hash() : found.front()->leaf_hash;
  };
  return {leaf(first), leaf(last), !stored({.after = first, .up_to = last, .undated = true}).empty()};
}

SubtreeHashes MemoryLog::subtrees() const {
  return [this](std::uint64_t end, std::uint64_t size) {
    const std::lock_guard lock(mutex_);
    if (end > events_.size()) throw Discrepancy("event {} is missing from the log", end);
    return tree_.subtrees()(end, size);
  };
}

WholeTree MemoryLog::whole_tree(Position up_to) const {
  WholeTree tree;
  for (Position position = 1; position <= up_to; ++position) tree.append(subtrees()(position, 1));
  return tree;
}

std::optional<SealedSnapshot> MemoryLog::snapshot(const std::string& build) const {
  const std::lock_guard lock(mutex_);
  return snapshot_ && snapshot_->first == build ? std::optional(snapshot_->second) : std::nullopt;
}

void MemoryLog::replace_snapshot(const std::string& build, const SealedSnapshot& snapshot) const {
  const std::lock_guard lock(mutex_);
  snapshot_.emplace(build, snapshot);
}

void MemoryLog::drop_snapshot() const {
  const std::lock_guard lock(mutex_);
  snapshot_.reset();
}

}  // namespace tuos
