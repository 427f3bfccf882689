#include "events/postgres/event_rows.hpp"

#include "events/bytes.hpp"

namespace tuos {
namespace {

constexpr int column_count = 17;
/// PostgreSQL counts from 2000-01-01 UTC.
constexpr std::int64_t epoch_days = 10'957;
constexpr std::int64_t epoch_microseconds = epoch_days * 86'400'000'000;

/// Wraps, because a damaged row can hold any value.
std::int64_t shifted(std::int64_t value, std::int64_t by) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(value) + static_cast<std::uint64_t>(by));
}

/// `next()` gives a column's bytes, or nothing if it is null.
template <class Next>
StoredEvent read_columns(const Next& next) {
  StoredEvent stored;
  const auto integer_in = [&](std::optional<std::string_view> value, int size) -> std::int64_t {
    if (value && std::ssize(*value) == size) return ByteReader(*value).integer(size);
    stored.well_formed = false;
    return 0;
  };
  const auto read_text = [&](std::string& text) {
    const std::optional<std::string_view> value = next();
    if (!value) stored.well_formed = false;
    if (value && !value->empty()) text.append(*value);
  };
  Event& event = stored.event;
  event.position = integer_in(next(), 8);
  event.batch = integer_in(next(), 8);
  read_text(event.type);
  event.version = static_cast<int>(integer_in(next(), 4));
  read_text(event.key);
  read_text(event.subject);
  if (const auto day = next()) event.trading_day = Date{static_cast<std::int32_t>(integer_in(day, 4) + epoch_days)};
  event.business_time = {shifted(integer_in(next(), 8), epoch_microseconds)};
  event.recorded_time = {shifted(integer_in(next(), 8), epoch_microseconds)};
  for (auto* text : {&event.actor, &event.reason, &event.source.name, &event.source.sha256, &event.body, &event.block,
                     &stored.leaf_hash, &stored.subtree_hash})
    read_text(*text);
  return stored;
}

}  // namespace

std::string event_columns(bool with_block) {
  return fmt::format(
      "position, batch, type, version, key, subject, trading_day, business_time, recorded_time, actor, reason, "
      "source_name, source_sha256, body, {}, leaf_hash, subtree_hash",
      with_block ? "block" : "''::bytea");
}

StoredEvent read_event_row(const Rows& rows, int row) {
  int column = 0;
  return read_columns([&] {
    const int own = column++;
    return rows.null(row, own) ? std::nullopt : std::optional(rows.bytes(row, own));
  });
}

StoredEvent read_event_row(std::string_view row) {
  ByteReader in(row);
  in.integer(2);
  return read_columns([&] {
    const std::int64_t size = in.integer(4);
    return size < 0 ? std::nullopt : std::optional(in.take(size));
  });
}

void put_event_row(std::string& out, const Event& event, const Hash& leaf, const Hash& subtree) {
  const auto integer = [&](std::int64_t value, int size) {
    put_integer(out, size, 4);
    put_integer(out, value, size);
  };
  put_integer(out, column_count, 2);
  integer(event.position, 8);
  integer(event.batch, 8);
  put_sized(out, event.type);
  integer(event.version, 4);
  put_sized(out, event.key);
  put_sized(out, event.subject);
  if (event.trading_day) {
    integer(event.trading_day->days - epoch_days, 4);
  } else {
    put_integer(out, -1, 4);
  }
  integer(shifted(event.business_time.microseconds, -epoch_microseconds), 8);
  integer(shifted(event.recorded_time.microseconds, -epoch_microseconds), 8);
  for (const auto* text : {&event.actor, &event.reason, &event.source.name, &event.source.sha256, &event.body,
                           &event.block, &leaf, &subtree}) {
    put_sized(out, *text);
  }
}

}  // namespace tuos
