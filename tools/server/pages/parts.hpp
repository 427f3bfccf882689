#pragma once

#include "events/json.hpp"
#include "tools/server/pages/visit.hpp"

namespace tuos {

/// A reply's headline, facts, warnings, sentences, tables and charts, for the template `reply`. With `is_listing` its
/// longest table can be searched, filtered, sorted and paged.
Json shown_reply(const Visit& visit, const Reply& given, bool is_listing);

}  // namespace tuos
