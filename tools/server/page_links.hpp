#pragma once

#include "tools/io/documents/html.hpp"
#include "tools/server/visit.hpp"

namespace tuos {

std::string anchor(const std::string& text, const std::string& address);

/// A message as markup. A step that it advises is a button if the visitor may take it, and is otherwise only named.
std::string marked_up(const Visit& visit, const Message& message);

/// The address that a value in a table leads to, or nothing.
std::string link_for(const Visit& visit, const TableCell& cell);

}  // namespace tuos
