#include "tools/server/sign_in.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace tuos {

std::string presented_secret(const HttpRequest& request, bool as_page) {
  constexpr std::string_view bearer = "Bearer ";
  constexpr std::string_view cookie = "; tuos=";
  const std::string authorization = request.header("authorization");
  if (same_letters(authorization.substr(0, bearer.size()), bearer)) return authorization.substr(bearer.size());
  const std::string cookies = "; " + request.header("cookie");
  const std::size_t start = cookies.find(cookie);
  if (!as_page || start == std::string::npos) return "";
  return cookies.substr(start + cookie.size(), cookies.find(';', start + 1) - start - cookie.size());
}

void require_own_origin(const HttpRequest& request) {
  const std::string origin = request.header("origin");
  if (origin == "http://" + request.header("host") || origin == "https://" + request.header("host")) return;
  throw HttpFault{403, "this form did not come from this site"};
}

HttpResponse redirect(const std::string& address) { return {303, "", "", {{"Location", address}}}; }

// With Strict, a link in an email would find its reader signed out. No GET records anything.
HttpResponse with_cookie(HttpResponse response, const HttpRequest& request, const std::string& secret) {
  response.headers.emplace_back("Set-Cookie",
                                fmt::format("tuos={}; Path=/; HttpOnly; SameSite=Lax{}{}", secret,
                                            request.header("origin").starts_with("https:") ? "; Secure" : "",
                                            secret.empty() ? "; Max-Age=0" : ""));
  return response;
}

std::string own_address(const std::string& address) {
  const bool is_plain = std::ranges::all_of(address, [](char c) { return c > ' ' && c < '\x7f' && c != '\\'; });
  return is_plain && address.starts_with('/') && !address.starts_with("//") ? address : "";
}

}  // namespace tuos
