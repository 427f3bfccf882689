#pragma once

#include "tools/app/import/parse_file.hpp"

namespace tuos {

/// An event that these same bytes gave when they were last recorded, if all of that is still in force and no
/// declaration among it has been nullified. Sending them again must then change nothing, whatever was corrected since.
std::optional<Event> sent_before(const LogView& before, const ParsedFiles& files);

}  // namespace tuos
