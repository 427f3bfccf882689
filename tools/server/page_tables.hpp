#pragma once

#include "tools/server/visit.hpp"

namespace tuos {

/// A report's sentences, tables and charts as people read them, with links.
std::string page_parts(const Visit& visit, const Report& report);

}  // namespace tuos
