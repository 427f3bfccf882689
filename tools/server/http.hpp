#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domain/message.hpp"
#include "domain/names.hpp"
#include "tools/server/body.hpp"

namespace tuos {

using Fields = std::map<std::string, std::string>;

struct HttpRequest {
  std::string method;  ///< HEAD arrives as GET.
  std::string path;
  std::string peer;
  Fields headers;             ///< By their names in lower case.
  std::vector<Input> fields;  ///< From the query and, once the body is read, from a form.
  std::shared_ptr<Body> body = std::make_shared<Body>();

  std::string header(const std::string& name) const { return value_in(headers, name); }
};

struct HttpResponse {
  int status = 200;
  std::string type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
  /// What `more` needs to last until the answer ends.
  std::vector<std::shared_ptr<const void>> held;
  /// If it is set, the body goes on with what this gives, until that is empty. If it throws, the client gets
  /// `broken_end`, and then the connection ends without the last chunk of a whole answer.
  std::function<std::string()> more;
  std::string_view broken_end;
};

/// A request that is refused for its own sake. Its text can be shown to anyone.
struct HttpFault {
  int status = 400;
  std::string text;
  std::string allowed;  ///< For 405: the methods that would do.
};

constexpr const char* lack_of_memory = "the server has not enough memory for this now; try again shortly";

/// One request on its way. It is asked twice, so that a body is kept only once it is known who sends it.
class HttpExchange {
 public:
  HttpExchange() = default;
  HttpExchange(const HttpExchange&) = delete;
  HttpExchange& operator=(const HttpExchange&) = delete;
  virtual ~HttpExchange() = default;

  /// After the headers: how many bytes of body it takes. With none, it is answered at once.
  virtual std::optional<std::size_t> begin() = 0;
  /// After the body, unless there is a fault in the request.
  virtual HttpResponse finish(const std::optional<HttpFault>& fault) = 0;
};

/// The request outlives the exchange.
using HttpHandler = std::function<std::unique_ptr<HttpExchange>(HttpRequest& request)>;

struct Listening {
  std::string host = "127.0.0.1";
  int port = 8470;          ///< Zero for any that is free.
  std::string certificate;  ///< With `key`, PEM files that turn TLS on.
  std::string key;
};

/// Answers one request on each connection until SIGINT or SIGTERM, then refuses new ones and finishes those under way.
/// A second such signal ends the process, and SIGHUP reads the certificate again. `ready` hears the address once
/// connections are accepted. Refuses an address or a certificate that it cannot use.
void serve_http(const Listening& where, const HttpHandler& handler,
                const std::function<void(const std::string& url)>& ready);

}  // namespace tuos
