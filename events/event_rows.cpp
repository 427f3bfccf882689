#include "events/event_rows.hpp"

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

}  // namespace

std::string event_columns(bool with_block) {
  return fmt::format(
      "position, batch, type, version, key, subject, trading_day, business_time, recorded_time, actor, reason, "
      "source_name, source_sha256, body, {}, leaf_hash, subtree_hash",
      with_block ? "block" : "''::bytea");
}

StoredEvent read_event_row(const Rows& rows, int row) {
  StoredEvent stored;
  int column = 0;
  const auto bytes = [&] {
    const std::string_view value = rows.bytes(row, column);
    if (value.empty() && rows.null(row, column)) stored.well_formed = false;
    ++column;
    return value;
  };
  const auto integer = [&](int size) -> std::int64_t {
    const std::string_view value = bytes();
    if (value.size() == static_cast<std::size_t>(size)) return ByteReader(value).integer(size);
    stored.well_formed = false;
    return 0;
  };
  Event& event = stored.event;
  event.position = integer(8);
  event.batch = integer(8);
  event.type.append(bytes());
  event.version = static_cast<int>(integer(4));
  event.key.append(bytes());
  event.subject.append(bytes());
  if (rows.null(row, column)) {
    ++column;
  } else {
    event.trading_day = Date{static_cast<std::int32_t>(integer(4) + epoch_days)};
  }
  event.business_time = {shifted(integer(8), epoch_microseconds)};
  event.recorded_time = {shifted(integer(8), epoch_microseconds)};
  for (auto* text : {&event.actor, &event.reason, &event.source.name, &event.source.sha256, &event.body, &event.block,
                     &stored.leaf_hash, &stored.subtree_hash}) {
    text->append(bytes());
  }
  return stored;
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
