#pragma once

#include "tools/server/pages.hpp"
#include "tools/server/reply_memory.hpp"

namespace tuos {

/// Runs an endpoint for a token that may use it, and writes the reply as a page or for the API. Throws as the use
/// cases do, and HttpFault.
HttpResponse answer_request(const Session& shared, ReplyMemory& memory, Visit& visit, const HttpRequest& request,
                            bool as_page);

constexpr const char* html_type = "text/html; charset=utf-8";
constexpr const char* json_type = "application/json";

}  // namespace tuos
