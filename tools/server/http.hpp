#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domain/names.hpp"

namespace tuos {

using Fields = std::map<std::string, std::string>;

struct HttpRequest {
  std::string method;  ///< HEAD arrives as GET.
  std::string path;
  std::string peer;
  Fields headers;         ///< By their names in lower case.
  Fields fields;          ///< From the query and, once the body is read, from a form.
  std::string body;       ///< Or the file in a multipart form.
  std::string file_name;  ///< Of that file.

  std::string header(const std::string& name) const { return value_in(headers, name); }
};

struct HttpResponse {
  int status = 200;
  std::string type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

/// A request that is refused for its own sake. Its text can be shown to anyone.
struct HttpFault {
  int status = 400;
  std::string text;
};

/// Reads the body into the request, or throws HttpFault. A handler calls it only once it knows who is asking.
using ReadBody = std::function<void(std::size_t limit)>;
using HttpHandler = std::function<HttpResponse(HttpRequest& request, const ReadBody& read_body)>;

struct Listening {
  std::string host = "127.0.0.1";
  int port = 8470;          ///< Zero for any that is free.
  std::string certificate;  ///< With `key`, PEM files that turn TLS on.
  std::string key;
};

/// Answers one request on each connection until SIGINT or SIGTERM, then finishes those under way. `ready` hears the
/// address once connections are accepted. Refuses an address or a certificate that it cannot use.
void serve_http(const Listening& where, const HttpHandler& handler,
                const std::function<void(const std::string& url)>& ready);

/// The path with its query. Blank fields are left out.
std::string address_of(const std::string& path, const Fields& fields);

/// Adds the fields of `a=1&b=2`.
void parse_form(const std::string& text, Fields& fields);

}  // namespace tuos
