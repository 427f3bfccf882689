#include "events/log_writer.hpp"

#include <ctime>
#include <utility>

#include "domain/text.hpp"

namespace tuos {

Moment clock_now() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  return {now.tv_sec * 1'000'000 + now.tv_nsec / 1000};
}

LogWriter::LogWriter(std::unique_ptr<WritersTurn> turn, Stamp stamp)
    : stamp_(std::move(stamp)), turn_(std::move(turn)) {
  for (const std::string* text : {&stamp_.actor, &stamp_.reason}) {
    if (!is_storable_text(*text)) throw Refusal("'{}' is not UTF-8 text", printable(*text));
  }
  recorded_time_ = clock_now();
  frontier_ = turn_->base();
  base_ = head();
}

bool LogWriter::repeats_earlier(const Event& event) {
  const std::optional<Event> earlier = turn_->keyed(event.key);
  if (!earlier) return false;
  if (earlier->type == event.type && earlier->subject == event.subject && earlier->trading_day == event.trading_day &&
      earlier->body == event.body && earlier->block == event.block) {
    return true;
  }
  throw Refusal("{} is already recorded with other content; see {}", event.key,
                advice(Op::log_show, {{"position", earlier->position}}));
}

LogWriter::Outcome LogWriter::append(Event& event, std::optional<Moment> dated) {
  if (!event.key.empty() && unused_keys_.erase(event.key) == 0 && repeats_earlier(event)) return Outcome::repeated;
  event.position = static_cast<Position>(frontier_.size()) + 1;
  event.batch = base_.position + 1;
  event.business_time = dated.value_or(stamp_.business_time);
  event.recorded_time = recorded_time_;
  event.actor = stamp_.actor;
  event.reason = stamp_.reason;
  restore(event);
  return Outcome::added;
}

void LogWriter::restore(const Event& event) {
  if (event.position != static_cast<Position>(frontier_.size()) + 1) {
    throw Discrepancy("event {} cannot follow event {}", event.position, frontier_.size());
  }
  const Hash leaf = leaf_hash(event);
  turn_->put(event, leaf, frontier_.append(leaf));
}

void LogWriter::discard() {
  turn_->discard();
  frontier_ = turn_->base();
}

void LogWriter::commit() { std::exchange(turn_, nullptr)->commit(head()); }

}  // namespace tuos
