#pragma once

#include "tools/server/pages.hpp"

namespace tuos {

/// A report's sentences, tables and charts as people read them, with links.
std::string page_parts(const Visit& visit, const Report& report);

std::string anchor(const std::string& text, const std::string& address);

}  // namespace tuos
