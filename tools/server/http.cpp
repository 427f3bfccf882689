// Only this file knows cpp-httplib.

#include "tools/server/http.hpp"

#include <csignal>

#include <httplib.h>

#include "domain/errors.hpp"
#include "tools/readers/limits.hpp"
#include "tools/server/client_socket.hpp"
#include "tools/system/files.hpp"

namespace tuos {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_header_bytes = 32 * kibibyte;
constexpr std::size_t connections_at_once = 128;
constexpr int connections_waiting = 512;

/// The connection that this thread is answering. The library does not hand it to handlers.
thread_local ClientSocket* answering = nullptr;

class SocketStream : public httplib::Stream {
 public:
  explicit SocketStream(ClientSocket& client) : client_(client) {}
  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* buffer, std::size_t size) override { return client_.read(buffer, size); }
  ssize_t write(const char* bytes, std::size_t size) override { return client_.write(bytes, size); }
  void get_remote_ip_and_port(std::string& ip, int& /*port*/) const override { ip = client_.peer(); }
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  socket_t socket() const override { return client_.descriptor(); }

 private:
  ClientSocket& client_;
};

void read_request_body(const httplib::Request& raw, const httplib::ContentReader& reader, std::size_t limit,
                       HttpRequest& request) {
  const HttpFault too_large{413, "the request is larger than the limit of " + size_text(limit)};
  if (raw.has_header("Content-Encoding")) throw HttpFault{415, "send the body as it is, or as a zip file"};
  if (!raw.has_header("Content-Length") && !raw.has_header("Transfer-Encoding")) return;
  if (std::strtoull(raw.get_header_value("Content-Length").c_str(), nullptr, 10) > limit) throw HttpFault(too_large);
  answering->allow(limit + 1, 120s);
  std::string* target = &request.body;
  int files = 0;
  const auto receive = [&](const char* bytes, std::size_t size) {
    return !target->append(bytes, size).empty() || size == 0;
  };
  const auto begin_part = [&](const httplib::MultipartFormData& part) {
    const bool is_file = part.name == "file";
    if (is_file) request.file_name = part.filename;
    target = is_file ? &request.body : &request.fields[part.name];
    target->clear();
    return !is_file || ++files == 1;
  };
  if (raw.is_multipart_form_data() ? reader(begin_part, receive) : reader(receive)) return;
  throw answering->sent_too_much() ? too_large : HttpFault{400, "the request's body is cut off or malformed"};
}

class Listener : public httplib::Server {
 public:
  Listener(TlsContext tls, const HttpHandler& handler) : tls_(std::move(tls)), handler_(handler) {
    new_task_queue = [] { return new httplib::ThreadPool(connections_at_once); };
    set_tcp_nodelay(true);
    set_socket_options([](socket_t socket) {
      const int on = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    });
    set_pre_routing_handler([this](const httplib::Request& raw, httplib::Response& out) {
      if (raw.method == "POST") return HandlerResponse::Unhandled;
      respond(raw, out, nullptr);
      return HandlerResponse::Handled;
    });
    Post("[\\s\\S]{0,200}", [this](const httplib::Request& raw, httplib::Response& out,
                                   const httplib::ContentReader& reader) { respond(raw, out, &reader); });
  }

  /// The library is built with a backlog of five.
  void widen_backlog() { ::listen(svr_sock_, connections_waiting); }

 private:
  bool process_and_close_socket(socket_t socket) override {
    ClientSocket client(socket, tls_.get());
    client.allow(most_header_bytes, 10s);
    SocketStream stream(client);
    bool closed = false;
    answering = &client;
    const bool done = process_request(stream, true, closed, [](httplib::Request& raw) {
      raw.ranges.clear();
      raw.headers.erase("Accept-Encoding");
      // With this the library would read a body before any handler had asked who sent it.
      if (raw.path.size() > 200) raw.method = "GET";
    });
    answering = nullptr;
    return done;
  }

  void respond(const httplib::Request& raw, httplib::Response& out, const httplib::ContentReader* reader) const {
    HttpRequest request{raw.method == "HEAD" ? "GET" : raw.method, raw.path, raw.remote_addr};
    for (auto [name, value] :
         std::vector<std::pair<std::string, std::string>>(raw.headers.begin(), raw.headers.end())) {
      std::transform(name.begin(), name.end(), name.begin(), ascii_lower);
      request.headers[name] = value;
    }
    for (const auto& [name, value] : raw.params) request.fields[name] = value;
    HttpResponse response = handler_(request, [&](std::size_t limit) {
      if (reader != nullptr) read_request_body(raw, *reader, limit, request);
    });
    answering->allow(0, 60s + std::chrono::seconds(response.body.size() / (64 * kibibyte)));
    out.status = response.status;
    out.body = std::move(response.body);
    if (!response.type.empty()) out.set_header("Content-Type", response.type);
    for (const auto& [name, value] : response.headers) out.set_header(name, value);
  }

  TlsContext tls_;
  const HttpHandler& handler_;
};

}  // namespace

void serve_http(const Listening& where, const HttpHandler& handler,
                const std::function<void(const std::string& url)>& ready) {
  const bool tls = !where.certificate.empty();
  Listener server(tls ? tls_context(where.certificate, where.key) : nullptr, handler);
  const int port = where.port == 0                               ? server.bind_to_any_port(where.host)
                   : server.bind_to_port(where.host, where.port) ? where.port
                                                                 : -1;
  if (port < 0)
    throw Refusal("cannot listen on {} port {}: {}; choose another with --host or --port", where.host, where.port,
                  last_error());
  server.widen_backlog();

  sigset_t endings;
  sigemptyset(&endings);
  sigaddset(&endings, SIGINT);
  sigaddset(&endings, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::atomic<bool> ended = false;
  std::thread watcher([&] {
    const timespec a_while{0, 100'000'000};
    for (bool asked = false; !ended;) {
      asked = sigtimedwait(&endings, nullptr, &a_while) > 0 || asked;
      if (asked && server.is_running()) return server.stop();
    }
  });
  const bool ipv6 = where.host.find(':') != std::string::npos;
  ready(fmt::format("{}://{}:{}", tls ? "https" : "http", ipv6 ? "[" + where.host + "]" : where.host, port));
  const bool orderly = server.listen_after_bind();
  ended = true;
  watcher.join();
  if (!orderly) throw Refusal("the server can accept no more connections");
}

std::string address_of(const std::string& path, const Fields& fields) {
  std::string query;
  for (const auto& [name, value] : fields) {
    if (!value.empty())
      query += (query.empty() ? "?" : "&") + httplib::detail::encode_query_param(name) + "=" +
               httplib::detail::encode_query_param(value);
  }
  return path + query;
}

void parse_form(const std::string& text, Fields& fields) {
  httplib::Params parsed;
  httplib::detail::parse_query_text(text, parsed);
  for (const auto& [name, value] : parsed) fields[name] = value;
}

}  // namespace tuos
