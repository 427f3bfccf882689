#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

// What the use cases that answer a question have in common.

/// The one sentence by which an answer says what time it depends on: a moment, a day, an interval or a log position.
inline std::string stands_at(const std::string& when) { return "This answer stands at " + when + "."; }

/// Begins an answer with that sentence.
Report answer_at(const std::string& when);

/// The same for an answer at `at` that rests on the books. Those take in every record, so it warns if one is dated
/// later, and points to the balances as they stood.
Report answer_on(const Books& books, Moment at);

/// That warning alone, with another way to see the books as they stood; or none.
std::vector<Message> later_records(const Books& books, Moment asked, const Message& instead);

/// Refuses a position that the view does not reach.
Event event_in(const LogView& view, Position position);

/// "2026-06-25", or "2026-05-26 to 2026-06-25". Needs them in order.
std::string days_text(const std::vector<Date>& days);

/// Ends an answer with its table, or with a sentence if that has no rows.
Report listing(Table table, const Message& if_empty, Report report = {});

}  // namespace tuos
