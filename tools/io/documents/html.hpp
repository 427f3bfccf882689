#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "tools/io/documents/document.hpp"

namespace tuos {

/// Safe between tags and within a quoted attribute, in HTML and XML alike.
std::string escaped(std::string_view text);

std::string svg_of(const Chart& chart);

/// What documents and the site have in common.
std::string_view style_sheet();

/// `head` and `body` are HTML, and the title is text.
std::string html_page(std::string_view title, std::string_view head, std::string_view body);

}  // namespace tuos
