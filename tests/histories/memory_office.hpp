#pragma once

#include <memory>

#include "projections/treasury.hpp"

namespace tuos::testing {

/// One thing that an operator enters.
struct Entry {
  enum class Kind : std::uint8_t {
    // Facts
    receipt,
    security,
    rate,
    holiday,
    // Acts
    projection,
    run,
    reversal,
    funds,
    drawdown,
    restoration,
    refund,
    deferral,
    hold,
    release,
    waiver,
    write_off,
    payout,
    payout_return,
    suspension,
    revocation,
    notices
  };

  Kind kind = Kind::receipt;
  Moment at;
  std::string member;
  std::string reference;
  Money amount;
  Moment time;  ///< When a receipt came, or the day of a holiday, a rate or a security.
  RunId run;
  ByName<Money> bills;  ///< Of a run. They add up to zero.
  std::vector<Moment> dues;
  std::size_t about = 0;  ///< The number of the entry of its run, or of the payout that is returned.

  bool is_fact() const { return kind <= Kind::holiday; }
};

/// A log in memory. Entries are decided, checked and folded by the same functions as behind the commands.
class MemoryOffice {
 public:
  /// With `options`, those of collection are on, bills have fees, VAT and held amounts, and a drawdown can be
  /// contingent.
  explicit MemoryOffice(const std::vector<std::string>& members, bool options = false);

  /// Enters it under a number, by which later entries name it. Returns false, recording nothing, if it is refused.
  bool enter(std::size_t number, const Entry& entry);
  /// Withdraws an entry and all that is built on it.
  void withdraw(std::size_t number);
  bool holds(std::size_t number) const { return entered_.contains(number); }
  /// What a payout entry paid each member.
  ByName<Money> paid_by(std::size_t number) const;
  /// How much of that it recorded as interest, and as applied to the member's debts.
  ByName<std::pair<Money, Money>> parts_paid_by(std::size_t number) const;

  bool has_options() const { return options_; }
  const LogView& now() const { return now_.value(); }
  const Books& books() const { return *books_; }

 private:
  std::vector<Event> events_of(const Entry& entry) const;
  std::vector<Event> run_events(const Entry& entry) const;
  std::vector<Event> notice_events(const Entry& entry) const;
  RunId run_of(const Entry& entry) const;
  const std::vector<Position>& events_under(std::size_t number) const;
  void stamp(std::vector<Event>& events, Moment at) const;
  void append(const std::vector<Event>& events);

  struct Log : EventSource {
    std::vector<Event> read(const Selection& selection) const override;
    std::vector<Event> events;
  };

  bool options_;
  Log log_;
  std::map<std::size_t, std::vector<Position>> entered_;
  std::optional<LogView> now_;
  std::optional<Books> books_;
};

}  // namespace tuos::testing
