#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domain/period.hpp"
#include "events/event.hpp"

namespace tuos {

/// Which events to read. Every condition that is set must hold.
struct Selection {
  Position after = 0;
  Position up_to = INT64_MAX;
  std::optional<DateRange> days;
  /// Events with no trading day, other than statements.
  bool undated = false;
  std::vector<std::string> types;
  std::vector<std::string> skipped_types;
  std::optional<std::string> subject;
  std::vector<std::string> subjects;  ///< Any of them.
  std::optional<Period> period;       ///< That which the body gives as its `period`.
  std::string mentioning;             ///< Some text of the body, as it is stored.
  std::optional<Position> batch;
  std::optional<Hash> source;  ///< The SHA-256 of the file that gave them.
  std::vector<std::string> keys;
  std::vector<std::string> actors;
  std::optional<Moment> recorded_from;
  std::optional<Moment> recorded_before;
  /// Events whose business time lies on an earlier day than they were recorded.
  bool backdated = false;
  /// The first event of each batch that came from files.
  bool import_starts = false;
  /// Leaves blocks out, for a quick look at envelopes and bodies. Hashes cannot be checked then.
  bool without_blocks = false;

  bool matches(const Event& event) const;
};

/// Somewhere that events can be read from, by several threads at once.
class EventSource {
 public:
  virtual ~EventSource() = default;
  /// In order of position. Throws Discrepancy for an event that does not match its hash.
  virtual std::vector<Event> read(const Selection& selection) const = 0;
  /// The position of each trading day's last event.
  virtual std::map<Date, Position> trading_days(Position up_to) const;
  /// The periods in which some event of a trading day is in force, in order. Days that are not plausible do not count.
  std::vector<Period> periods(Position up_to) const { return periods(up_to, trading_days(up_to)); }
  /// The same for a caller that has the trading days at hand.
  std::vector<Period> periods(Position up_to, const std::map<Date, Position>& days) const;
};

/// Another source up to a position. Whatever is asked for, nothing later can be read through it.
class EventsUpTo : public EventSource {
 public:
  EventsUpTo(const EventSource& whole, Position end) : whole_(&whole), end_(end) {}
  std::vector<Event> read(const Selection& selection) const override;
  std::map<Date, Position> trading_days(Position up_to) const override;

 private:
  const EventSource* whole_;
  Position end_;
};

/// Another source, and then some events that are not in it yet.
class EventsWith : public EventSource {
 public:
  /// Needs them in order of position, after all of the other's.
  EventsWith(const EventSource& earlier, std::vector<Event> pending)
      : earlier_(earlier), pending_(std::move(pending)) {}
  std::vector<Event> read(const Selection& selection) const override;
  std::map<Date, Position> trading_days(Position up_to) const override;

 private:
  const EventSource& earlier_;
  std::vector<Event> pending_;
};

/// Events held in memory, such as those of an audit pack.
class EventList : public EventSource {
 public:
  /// Needs them in order of position.
  explicit EventList(std::vector<Event> events) : events_(std::move(events)) {}
  std::vector<Event> read(const Selection& selection) const override;

 private:
  std::vector<Event> events_;
};

}  // namespace tuos
