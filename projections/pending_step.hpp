#pragma once

#include "events/control_events.hpp"
#include "projections/effect.hpp"

namespace tuos {

/// The events of a step that is under way, as the controls and a dry run look at them.
class PendingStep {
 public:
  /// The view must outlive it. Only one that `is_confirmed` by a person who has seen it has a `gist`.
  PendingStep(const LogView& before, Moment at, bool is_confirmed)
      : before_(before), effect_(before, events_, at), is_confirmed_(is_confirmed) {}

  /// Nothing may be added once the effect has been asked for.
  void add(const Event& event);

  const Effect& effect() const { return effect_; }
  /// How many events there are of each type.
  const ByName<std::size_t>& counts() const { return counts_; }
  /// A digest of what it records and of the amounts that it changes. It stays the same while the minutes pass, and
  /// while others append what does not bear on it.
  Hash gist() const;
  /// What it would weaken, as "approvers from 2 to 1"; or nothing.
  std::string weakening() const;
  /// What is to be proposed if two persons are required and it needs them, with no person, request or cautions yet.
  std::optional<Proposal> proposal(const std::string& reason, std::vector<std::string> notes) const;

 private:
  /// With only its step and grounds.
  std::optional<Proposal> need_of_approval() const;
  std::string grounds_in_effect() const;
  std::vector<std::string> payees(const std::vector<Change>& changes) const;

  const LogView& before_;
  std::vector<Event> events_;  ///< Without those of trading days that can bear on no billed period.
  Effect effect_;
  ByName<std::size_t> counts_;
  std::size_t dated_ = 0;
  Hash digest_;
  bool is_confirmed_;
  Hash gist_;
};

}  // namespace tuos
