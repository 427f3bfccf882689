#pragma once

#include "tools/app/import/import.hpp"
#include "tools/server/http.hpp"

namespace tuos {

/// Adds the fields of `a=1&b=2`.
void parse_form(std::string_view text, std::vector<Input>& fields);

/// Files that were sent together, with the body that holds their bytes.
struct SentFiles {
  std::shared_ptr<Body> body;
  std::vector<SentFile> files;
};

bool is_multipart(const HttpRequest& request);

/// Adds the fields of a multipart form (RFC 7578) to the request, and returns its parts named `file`. Throws HttpFault
/// if it is malformed.
SentFiles parse_multipart(HttpRequest& request);

}  // namespace tuos
