#pragma once

#include <string>

#include "events/json.hpp"

namespace tuos {

/// Fills in templates/page.html, in which every other template is a partial. Text is escaped unless a template asks
/// otherwise, as only a chart's does. Empty text, an empty list and null count as false.
std::string render_page(const Json& page);

std::string site_style_sheet();

}  // namespace tuos
