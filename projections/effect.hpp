#pragma once

#include "domain/change.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// What a step's events change, worked out from the log before them and after. Each part is worked out when it is first
/// asked for.
class Effect {
 public:
  /// The view and the events must outlive it. Events for which `bears_on` is false may be left out.
  Effect(const LogView& before, const std::vector<Event>& pending, Moment at);
  Effect(const Effect&) = delete;
  Effect& operator=(const Effect&) = delete;

  static bool bears_on(const LogView& before, const Event& event);

  const LogView& after() const { return *after_; }
  /// In the books, and in where anybody is told to pay.
  const std::vector<Change>& on_books() const { return *on_books_; }
  /// The same without what follows from the bank's own facts among the events.
  std::vector<Change> beyond_the_bank() const;
  /// In what the periods with a final come to. This settles them twice.
  const std::vector<Change>& on_billed_periods() const { return *on_billed_; }
  /// Both, by member.
  std::vector<Change> all() const;

 private:
  std::vector<Change> books_since(const LogView& earlier) const;
  std::vector<Change> settle_again() const;

  const LogView& before_;
  const std::vector<Event>& pending_;
  Moment at_;
  Lazy<EventsWith> source_{[this] { return EventsWith(before_.source(), pending_); }};
  Lazy<LogView> after_{
      [this] { return pending_.empty() ? before_ : before_.over(*source_, pending_.back().position); }};
  Lazy<std::vector<Change>> on_books_{[this] { return books_since(before_); }};
  Lazy<std::vector<Change>> on_billed_{[this] { return settle_again(); }};
};

}  // namespace tuos
