#pragma once

#include "domain/notice.hpp"
#include "events/event.hpp"
#include "events/json.hpp"

namespace tuos {

/// A notice's body at the latest version, but for its calculation.
Json notice_body(const Notice& notice);

/// As it was issued. One of version 1 gets its cause from its text.
Notice read_notice(const Event& event);

/// The cause that version 1 wrote only in words, in `about`.
Cause cause_in_words(const Notice& notice);

}  // namespace tuos
