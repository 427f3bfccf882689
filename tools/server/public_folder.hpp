#pragma once

#include <string>

#include "tools/server/http.hpp"

namespace tuos {

constexpr std::string_view public_prefix = "/public";

/// Answers a request under that prefix with a file that `publish` put in the folder, and with nothing else that is
/// there. It never asks the database.
HttpResponse answer_publicly(const std::string& folder, const std::string& path);

}  // namespace tuos
