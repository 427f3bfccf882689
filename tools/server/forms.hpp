#pragma once

#include "tools/server/http.hpp"

namespace tuos {

/// Adds the fields of `a=1&b=2`.
void parse_form(std::string_view text, std::vector<Input>& fields);

/// If the body is a multipart form (RFC 7578), adds its fields and leaves its part `file` as the body. Returns whether
/// it was one. Throws HttpFault if it is malformed.
bool parse_multipart(HttpRequest& request);

}  // namespace tuos
