#pragma once

#include <optional>
#include <string>

#include "domain/moment.hpp"
#include "domain/provenance.hpp"
#include "events/event_catalogue.hpp"
#include "events/sha256.hpp"

namespace tuos {

/// The file an event was read from.
struct Source {
  std::string name;
  Hash sha256;

  auto operator<=>(const Source&) const = default;
};

/// One row of the log. docs/log-format.md is the contract for every member.
struct Event {
  Position position = 0;
  Position batch = 0;  ///< The position of the first event committed together with this one.
  std::string type;
  int version = 1;
  std::string key;  ///< Unique in the log, or empty.
  std::string subject;
  std::optional<Date> trading_day;
  Moment business_time;
  Moment recorded_time;
  std::string actor;
  std::string reason;
  Source source;
  std::string body;   ///< JSON.
  std::string block;  ///< Interval values, or empty.

  bool operator==(const Event&) const = default;
};

/// Refuses a type or version that this program does not know: such an event stops a fold and is never skipped.
EventType type_of(const Event& event);

/// The bytes that are hashed: the whole event, envelope included.
std::string encode_leaf(const Event& event);
Event decode_leaf(std::string_view bytes);
/// SHA-256 of a zero byte and the leaf's bytes (RFC 6962).
Hash leaf_hash(const Event& event);

}  // namespace tuos
