#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "billing/statements/window.hpp"
#include "domain/dispute_step.hpp"
#include "domain/reference.hpp"

namespace tuos {

/// A member's objection to a statement, from its notice of error on.
struct Dispute {
  std::vector<DisputeStep> steps;  ///< Never empty.

  const DisputeStep& notice() const { return steps.front(); }
  const DisputeStep& latest() const { return steps.back(); }
  Period period() const { return notice().run.period; }
  Cycle cycle() const { return notice().run.cycle(); }
};

/// The time for a notice of error in a final or an adjustment (Rules 3.14.5.3).
/// It runs from the statement's receipt, or if that is not known from its issue.
Window notice_window(const Run& run, const Rulebook& rules, std::optional<Date> received = {});

/// When a member got its statement of a run, if that is known.
using DayReceived = std::function<std::optional<Date>(const RunId& run, const std::string& member)>;

bool may_follow(Step latest, Step next);

/// Completes a notice of error. It is about the adjustment that it names, or else the account's final, or failing that
/// its latest statement. It must come within its window.
/// If it names a member, only that member's statements count. If it names none and the run bills several for the
/// account, it is taken to be from the account's member on the period's last day, and a caution says so.
DisputeStep open_dispute(DisputeStep notice, const std::vector<Run>& runs, const Reference& reference,
                         const DayReceived& day_received, std::vector<Message>& cautions);

/// Completes a later step. Refuses one that cannot follow the latest, or that is outside its window.
DisputeStep continue_dispute(DisputeStep step, const Dispute& dispute, const std::vector<Run>& runs,
                             const Rulebook& rules);

/// The windows still open after the dispute's latest step, or missed since.
std::vector<Window> pending_windows(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules);

/// When an adjustment may be issued, and on what terms.
struct Grounds {
  Date arose;
  Window window;
  bool bears_interest = false;
};

/// A resolution or a court order gives an adjustment with interest (Rules 3.14.9.1), an upheld notice one without
/// (Rules 3.14.9.2). A dispute at any other step gives none.
std::optional<Grounds> grounds_for_adjustment(const Dispute& dispute, const Rulebook& rules);

/// An error that the operator learned of on this day (Rules 3.14.9.2).
Grounds grounds_for_revision(Date learned, const Rulebook& rules);

}  // namespace tuos
