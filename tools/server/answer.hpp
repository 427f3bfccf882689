#pragma once

#include "tools/server/http.hpp"
#include "tools/server/reply_memory.hpp"
#include "tools/server/visit.hpp"

namespace tuos {

/// Performs a route's operation for a token that may use it, and writes the reply as a page or for the API. Throws as
/// the operation does.
HttpResponse answer_request(Session session, ReplyMemory& memory, Visit& visit, const HttpRequest& request,
                            bool as_page, const std::string& receipt_key);

/// An error as the API gives it, with each request that it points to.
std::string error_document(const Message& message);

constexpr const char* html_type = "text/html; charset=utf-8";
constexpr const char* json_type = "application/json";

}  // namespace tuos
