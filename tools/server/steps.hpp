#pragma once

#include "tools/server/answer.hpp"

namespace tuos {

/// Whether the request only shows a step's form or tries it, and so waits for no writer.
bool only_looks(const Visit& visit, bool is_posted);

/// A step on the pages goes from its form to a review of what it would do, and from there to its result. It is taken
/// only if it still does what the review showed, and a confirmation that is sent twice is answered once.
HttpResponse answer_step(Asking& asking, FormMemory& memory, Visit& visit, bool is_posted, SentFiles sent);

}  // namespace tuos
