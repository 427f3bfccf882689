#pragma once

#include <string>

namespace tuos {

/// The API as an OpenAPI 3 document.
std::string openapi_document();

}  // namespace tuos
