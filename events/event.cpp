#include "events/event.hpp"

#include <unordered_map>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "events/bytes.hpp"

namespace tuos {
namespace {

constexpr int leaf_format = 1;
constexpr std::int32_t no_day = INT32_MIN;

/// All of the leaf but the bytes of its block, which come last and are too large to copy for hashing.
std::string encode_before_block(const Event& event) {
  constexpr std::size_t numbers_and_sizes = 1 + 4 * 8 + 2 * 4 + 9 * 4;
  const std::array texts{&event.actor, &event.reason, &event.source.name, &event.source.sha256, &event.body};
  std::size_t size = numbers_and_sizes + event.type.size() + event.key.size() + event.subject.size();
  for (const std::string* text : texts) size += text->size();
  std::string bytes;
  bytes.reserve(size);
  put_integer(bytes, leaf_format, 1);
  put_integer(bytes, event.position, 8);
  put_integer(bytes, event.batch, 8);
  put_sized(bytes, event.type);
  put_integer(bytes, event.version, 4);
  put_sized(bytes, event.key);
  put_sized(bytes, event.subject);
  put_integer(bytes, event.trading_day ? event.trading_day->days : no_day, 4);
  put_integer(bytes, event.business_time.microseconds, 8);
  put_integer(bytes, event.recorded_time.microseconds, 8);
  for (const std::string* text : texts) put_sized(bytes, *text);
  put_integer(bytes, static_cast<std::int64_t>(event.block.size()), 4);
  return bytes;
}

/// A forged event can hash correctly and still hold a time that overflows the arithmetic on it.
void require_calendar_times(const Event& event) {
  const auto fits = [](Moment moment) { return Moment::of(dawn) <= moment && moment <= Moment::of(eternity); };
  if (!DateRange().contains(event.trading_day.value_or(dawn)) || !fits(event.business_time) ||
      !fits(event.recorded_time))
    throw Discrepancy("event {} has a day or a time outside the calendar", event.position);
}

}  // namespace

EventType type_of(const Event& event) {
  require_calendar_times(event);
  static const auto by_name = [] {
    std::unordered_map<std::string_view, EventType> all;
    for (const std::string_view name : names_of(EventType{})) all[name] = named<EventType>(name).value();
    return all;
  }();
  const EventType* exact = find_in(by_name, event.type);
  const auto type = exact != nullptr ? *exact : named<EventType>(event.type);
  if (!type || event.version < 1 || event.version > latest_version(*type)) {
    throw Refusal("event {} is '{}' version {}, which this program does not know; upgrade Tuos", event.position,
                  printable(event.type), event.version);
  }
  return *type;
}

std::string encode_leaf(const Event& event) { return encode_before_block(event) + event.block; }

Event decode_leaf(std::string_view bytes) {
  ByteReader in(bytes);
  if (in.byte() != leaf_format) ByteReader::malformed();
  Event event;
  event.position = in.integer(8);
  event.batch = in.integer(8);
  event.type = in.sized();
  event.version = static_cast<int>(in.integer(4));
  event.key = in.sized();
  event.subject = in.sized();
  if (const auto day = static_cast<std::int32_t>(in.integer(4)); day != no_day) event.trading_day = Date{day};
  event.business_time = {in.integer(8)};
  event.recorded_time = {in.integer(8)};
  for (auto* text :
       {&event.actor, &event.reason, &event.source.name, &event.source.sha256, &event.body, &event.block}) {
    *text = in.sized();
  }
  if (!in.done()) ByteReader::malformed();
  require_calendar_times(event);
  return event;
}

Hash leaf_hash(const Event& event) {
  return sha256({std::string_view("\0", 1), encode_before_block(event), event.block});
}

}  // namespace tuos
