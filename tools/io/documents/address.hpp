#pragma once

#include "domain/message.hpp"

namespace tuos {

/// The path with its query, in order of name. Blank inputs are left out.
std::string address_of(const std::string& path, std::vector<Input> inputs);
std::string url_encoded(std::string_view text);

}  // namespace tuos
