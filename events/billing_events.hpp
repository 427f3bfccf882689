#pragma once

#include <vector>

#include "domain/dispute_step.hpp"
#include "domain/run.hpp"
#include "events/event.hpp"

// The events of issued runs and of disputes. None has a trading day.

namespace tuos {

/// A run's header, then one event for each statement. They are appended together and in this order.
std::vector<Event> to_events(const Run& run);

/// A run as its header alone tells it.
struct RunHeader {
  Run run;  ///< Without statements.
  int statements = 0;
  Position position = 0;  ///< Of the header.

  Position last_position() const { return position + statements; }
};

RunHeader read_run_header(const Event& event);

/// A period's lines as another system billed them, in one event. It replaces any earlier one of its period.
Event opening_event(const Run& given);
/// Its position is its event's own, and it has no root.
Run read_opening(const Event& event, bool with_statements = true);

struct IssuedStatement {
  RunId run;
  Statement statement;
};

IssuedStatement read_statement(const Event& event);

/// `number` counts the dispute's steps from 1.
Event to_event(const DisputeStep& step, std::size_t number);
DisputeStep read_dispute_step(const Event& event);

/// The id of a notice of error that is filed on the site. It follows from what is said, so a notice that is sent twice
/// is recorded once. It never changes, since notices that name no member are traced to their statements by it.
std::string notice_id(const Statement& statement, const std::string& reason);

}  // namespace tuos
