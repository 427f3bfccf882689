#pragma once

#include "tools/server/http.hpp"

namespace tuos {

/// From the header Authorization, or for a page also from the cookie.
std::string presented_secret(const HttpRequest& request, bool as_page);

/// A browser sends its cookie with any form, so a form counts only if it came from one of our own pages.
void require_own_origin(const HttpRequest& request);

HttpResponse redirect(const std::string& address);

/// With no secret, it signs out.
HttpResponse with_cookie(HttpResponse response, const HttpRequest& request, const std::string& secret);

/// The address if it is one of this site's, and otherwise nothing.
std::string own_address(const std::string& address);

}  // namespace tuos
