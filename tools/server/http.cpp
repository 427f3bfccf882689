// Only this file knows libmicrohttpd.

#include "tools/server/http.hpp"

#include <netdb.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cstdarg>
#include <utility>

#include <microhttpd.h>
#include <poll.h>
#include <cstring>
#include <thread>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/io/system/files.hpp"
#include "tools/server/connections.hpp"
#include "tools/server/pages/letter_case.hpp"
#include "tools/server/signals.hpp"
#include "tools/server/tls_certificate.hpp"

namespace tuos {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t most_header_bytes = 32 * kibibyte;
constexpr auto time_for_headers = 10s;
constexpr auto time_for_body = 120s;
constexpr std::size_t least_bytes_a_second = 64 * kibibyte;

int socket_of(MHD_Connection* connection) {
  return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

std::vector<Input> values_of(MHD_Connection* connection, MHD_ValueKind kind) {
  std::vector<Input> found;
  const auto add = [](void* fields, MHD_ValueKind /*kind*/, const char* key, std::size_t key_size, const char* value,
                      std::size_t size) {
    const std::string name(key, key_size);
    if (!name.empty())
      static_cast<std::vector<Input>*>(fields)->emplace_back(name, value == nullptr ? "" : std::string(value, size));
    return MHD_YES;
  };
  MHD_get_connection_values_n(connection, kind, add, &found);
  return found;
}

Fields headers_of(MHD_Connection* connection) {
  Fields headers;
  for (const Input& each : values_of(connection, MHD_HEADER_KIND)) headers[in_lower_case(each.name)] = each.value;
  return headers;
}

std::string peer_of(MHD_Connection* connection) {
  const sockaddr* address = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
  std::array<char, NI_MAXHOST> name{};
  getnameinfo(address, address->sa_family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6), name.data(),
              name.size(), nullptr, 0, NI_NUMERICHOST);
  return name.data();
}

using OwnedResponse = std::unique_ptr<MHD_Response, void (*)(MHD_Response*)>;

/// Made beforehand, for a request that has no memory even to be refused in the usual way.
OwnedResponse last_resort() {
  static std::string body = fmt::format("{{\"error\":\"{}\",\"advice\":[]}}\n", lack_of_memory);
  OwnedResponse response(MHD_create_response_from_buffer(body.size(), body.data(), MHD_RESPMEM_PERSISTENT),
                         MHD_destroy_response);
  MHD_add_response_header(response.get(), "Content-Type", "application/json");
  MHD_add_response_header(response.get(), "Connection", "close");
  return response;
}

struct Serving {
  const HttpHandler& handler;
  Connections connections;
  OwnedResponse out_of_memory = last_resort();
};

/// One request, from its headers to its answer.
class Arrival {
 public:
  Arrival(Serving& serving, MHD_Connection* connection, const char* path, std::string_view method)
      : connections_(serving.connections),
        connection_(connection),
        request_{.method = std::string(method == "HEAD" ? "GET" : method),
                 .path = path,
                 .peer = peer_of(connection),
                 .headers = headers_of(connection),
                 .fields = values_of(connection, MHD_GET_ARGUMENT_KIND)},
        exchange_(serving.handler(request_)) {}

  MHD_Result begin() {
    if (MHD_get_connection_info(connection_, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)->header_size >
        most_header_bytes) {
      fault_ = {400, "the address and headers are larger than the limit of " + size_text(most_header_bytes)};
    } else {
      connections_.allow(socket_of(connection_), time_for_body, true);
      limit_ = exchange_->begin();
    }
    const std::size_t declared = std::strtoull(request_.header("content-length").c_str(), nullptr, 10);
    if (limit_ && request_.headers.contains("content-encoding"))
      fault_ = {415, "send the body as it is, or as a zip file"};
    note_size(declared);
    const bool wanted = limit_ && !fault_;
    if (wanted)
      connections_.allow(socket_of(connection_), time_for_body + std::chrono::seconds(declared / least_bytes_a_second),
                         true);
    has_unread_body_ = !wanted && (declared > 0 || request_.headers.contains("transfer-encoding"));
    return has_unread_body_ ? answer() : MHD_YES;
  }

  void take(std::string_view bytes) {
    note_size(request_.body->size() + bytes.size());
    if (limit_ && !fault_) request_.body->append(bytes);
  }

  /// Closing on unread bytes resets the connection, and a client that is still sending would lose its answer (RFC 9112,
  /// 9.6). So they are read and dropped, until the client closes or its time is up.
  void linger() const {
    if (!has_unread_body_) return;
    const int socket = socket_of(connection_);
    connections_.allow(socket, time_for_body, false);
    std::array<char, least_bytes_a_second> dropped;
    for (pollfd readable{socket, POLLIN};
         poll(&readable, 1, -1) > 0 && read(socket, dropped.data(), dropped.size()) > 0;)
      continue;
  }

  MHD_Result answer() {
    connections_.allow(socket_of(connection_), 24h, true);
    response_ = exchange_->finish(fault_);
    exchange_.reset();
    allow_for_body(60s);
    const OwnedResponse out(
        response_.more
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, least_bytes_a_second, on_room, this, nullptr)
            : MHD_create_response_from_buffer(response_.body.size(), response_.body.data(), MHD_RESPMEM_PERSISTENT),
        MHD_destroy_response);
    if (!out) throw std::bad_alloc();
    if (!response_.type.empty()) response_.headers.emplace_back("Content-Type", response_.type);
    response_.headers.emplace_back("Connection", "close");
    for (const auto& [name, value] : response_.headers) MHD_add_response_header(out.get(), name.c_str(), value.c_str());
    return MHD_queue_response(connection_, response_.status, out.get());
  }

  bool answered() const { return !exchange_; }

 private:
  /// The client has the time that it had left, and more for what is now to be sent.
  void allow_for_body(Connections::Clock::duration left) {
    left += std::chrono::milliseconds(response_.body.size() * 1000 / least_bytes_a_second);
    deadline_ = Connections::Clock::now() + left;
    connections_.allow(socket_of(connection_), left, true);
  }

  /// The time that this takes does not count against the client.
  void take_more() {
    const auto left = deadline_ - Connections::Clock::now();
    connections_.allow(socket_of(connection_), 24h, true);
    sent_ = 0;
    try {
      response_.body = response_.more();
    } catch (const std::exception& error) {
      std::fprintf(stderr, "http: an answer was cut off: %s\n", error.what());
      is_broken_ = true;
      response_.body.assign(response_.broken_end);
    }
    allow_for_body(left);
  }

  static ssize_t on_room(void* arrival, std::uint64_t /*position*/, char* room, std::size_t size) try {
    Arrival& self = *static_cast<Arrival*>(arrival);
    const std::string& body = self.response_.body;
    if (self.sent_ == body.size() && !self.is_broken_) self.take_more();
    if (self.sent_ == body.size())
      return self.is_broken_ ? MHD_CONTENT_READER_END_WITH_ERROR : MHD_CONTENT_READER_END_OF_STREAM;
    const std::size_t count = body.copy(room, size, self.sent_);
    self.sent_ += count;
    return static_cast<ssize_t>(count);
  } catch (const std::bad_alloc&) {
    return MHD_CONTENT_READER_END_WITH_ERROR;
  }

  void note_size(std::size_t size) {
    if (limit_ && size > *limit_) fault_ = {413, "the request is larger than the limit of " + size_text(*limit_)};
  }

  Connections& connections_;
  MHD_Connection* connection_;
  HttpRequest request_;
  std::unique_ptr<HttpExchange> exchange_;
  std::optional<std::size_t> limit_;
  std::optional<HttpFault> fault_;
  HttpResponse response_;
  bool has_unread_body_ = false;
  Connections::Clock::time_point deadline_;
  std::size_t sent_ = 0;  ///< Of the body in hand, if there is more to follow it.
  bool is_broken_ = false;
};

MHD_Result on_request(void* serving, MHD_Connection* connection, const char* path, const char* method,
                      const char* /*version*/, const char* bytes, std::size_t* size, void** kept) {
  try {
    if (*kept == nullptr) {
      *kept = std::make_unique<Arrival>(*static_cast<Serving*>(serving), connection, path, method).release();
      return static_cast<Arrival*>(*kept)->begin();
    }
    Arrival& arrival = *static_cast<Arrival*>(*kept);
    if (*size == 0 && !arrival.answered()) return arrival.answer();
    arrival.take({bytes, std::exchange(*size, 0)});
    return MHD_YES;
  } catch (const std::bad_alloc&) {
    std::fputs("http: out of memory\n", stderr);
    return MHD_queue_response(connection, 503, static_cast<Serving*>(serving)->out_of_memory.get());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "http: %s\n", error.what());
    return MHD_NO;
  }
}

void on_completion(void* /*serving*/, MHD_Connection* /*connection*/, void** kept, MHD_RequestTerminationCode why) {
  const std::unique_ptr<Arrival> done(static_cast<Arrival*>(std::exchange(*kept, nullptr)));
  if (done && why == MHD_REQUEST_TERMINATED_COMPLETED_OK) done->linger();
}

void on_connection(void* serving, MHD_Connection* connection, void** /*kept*/, MHD_ConnectionNotificationCode what) {
  Connections& connections = static_cast<Serving*>(serving)->connections;
  if (what != MHD_CONNECTION_NOTIFY_STARTED) return connections.closed(socket_of(connection));
  try {
    connections.opened(socket_of(connection), time_for_headers);
  } catch (const std::bad_alloc&) {
    shutdown(socket_of(connection), SHUT_RDWR);
  }
}

/// What is not HTTP never reaches a handler, and is logged here.
__attribute__((format(printf, 2, 0))) void on_complaint(void* /*unused*/, const char* format, va_list values) {
  std::array<char, 200> text{};
  std::vsnprintf(text.data(), text.size(), format, values);
  // It allocates nothing, since the complaint may be that memory has run out.
  text[std::strcspn(text.data(), "\n")] = '\0';
  std::ranges::replace_if(text, [](char c) { return c != '\0' && (c < ' ' || c > '~'); }, '?');
  std::fprintf(stderr, "http: %s\n", text.data());
}

/// The library passes no pointer of ours to `on_handshake`.
TlsCertificate* presented = nullptr;

int on_handshake(gnutls_session_t /*session*/, const gnutls_datum_t* /*authorities*/, int /*count*/,
                 const gnutls_pk_algorithm_t* /*algorithms*/, int /*count*/, gnutls_pcert_st** chain, unsigned* length,
                 gnutls_privkey_t* key) {
  TlsCertificate::Loaded& loaded = presented->current();
  *chain = loaded.chain.data();
  *length = static_cast<unsigned>(loaded.chain.size());
  *key = loaded.key;
  return 0;
}

void reload_certificate(std::optional<TlsCertificate>& certificate) {
  try {
    if (certificate) certificate->reload();
    std::fputs(certificate ? "tls: the certificate was read again\n" : "tls: there is no certificate to read again\n",
               stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "tls: the old certificate stays in use: %s\n", error.what());
  }
}

/// The daemon closes it, unless it has given it back.
int listen_on(const Listening& where) {
  const addrinfo hints{.ai_flags = AI_PASSIVE, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int unknown = getaddrinfo(where.host.c_str(), std::to_string(where.port).c_str(), &hints, &found);
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(found, freeaddrinfo);
  std::string cause = unknown != 0 ? gai_strerror(unknown) : "";
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    const int listener = socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const int on = 1;
    const bool listens = listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
                         bind(listener, each->ai_addr, each->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0;
    if (listens) return listener;
    cause = last_error();
    if (listener >= 0) close(listener);
  }
  throw Refusal("cannot listen on {} port {}: {}; choose another with --host or --port", where.host, where.port, cause);
}

std::string port_of(int listener) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  std::array<char, NI_MAXSERV> port{};
  auto* const any = reinterpret_cast<sockaddr*>(&address);
  if (getsockname(listener, any, &size) == 0)
    getnameinfo(any, size, nullptr, 0, port.data(), port.size(), NI_NUMERICSERV);
  return port.data();
}

/// Raises the limit on open files as far as is useful, and leaves some of them for the database.
unsigned most_connections() {
  constexpr rlim_t wanted = 2048;
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = std::max(files.rlim_cur, std::min(files.rlim_max, 2 * wanted));
  setrlimit(RLIMIT_NOFILE, &files);
  return static_cast<unsigned>(std::min(wanted, files.rlim_cur / 2));
}

}  // namespace

void serve_http(const Listening& where, const HttpHandler& handler,
                const std::function<void(const std::string& url)>& ready) {
  const bool tls = !where.certificate.empty();
  std::optional<TlsCertificate> certificate;
  if (tls) presented = &certificate.emplace(where.certificate, where.key);
  std::string protocols = "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1";
  const int listener = listen_on(where);
  const unsigned most = most_connections();
  // A connection that is hung up on takes a moment to go, so that begins well before the limit.
  Serving serving{handler, Connections(most / 2)};
  std::vector<MHD_OptionItem> options{{MHD_OPTION_LISTEN_SOCKET, listener},
                                      {MHD_OPTION_CONNECTION_LIMIT, most},
                                      {MHD_OPTION_CONNECTION_MEMORY_LIMIT, 8 * most_header_bytes},
                                      {MHD_OPTION_THREAD_STACK_SIZE, 8 * mebibyte}};
  if (tls) {
    options.insert(options.end(), {{MHD_OPTION_HTTPS_CERT_CALLBACK, 0, reinterpret_cast<void*>(on_handshake)},
                                   {MHD_OPTION_HTTPS_PRIORITIES, 0, protocols.data()}});
  }
  options.push_back({MHD_OPTION_END});

  const Signals signals;
  File given_back;
  const unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                         MHD_USE_ERROR_LOG | (tls ? MHD_USE_TLS : 0);
  const std::unique_ptr<MHD_Daemon, void (*)(MHD_Daemon*)> daemon(
      MHD_start_daemon(flags, 0, nullptr, nullptr, on_request, &serving, MHD_OPTION_EXTERNAL_LOGGER, on_complaint,
                       nullptr, MHD_OPTION_NOTIFY_COMPLETED, on_completion, &serving, MHD_OPTION_NOTIFY_CONNECTION,
                       on_connection, &serving, MHD_OPTION_ARRAY, options.data(), MHD_OPTION_END),
      MHD_stop_daemon);
  if (!daemon) throw Refusal("the server could not start");
  const bool ipv6 = where.host.find(':') != std::string::npos;
  ready(
      fmt::format("{}://{}:{}", tls ? "https" : "http", ipv6 ? "[" + where.host + "]" : where.host, port_of(listener)));

  for (Signals::Asked asked{}; asked != Signals::Asked::stop; asked = signals.wait()) {
    if (asked == Signals::Asked::reload) reload_certificate(certificate);
    serving.connections.hang_up_on_the_late();
  }
  Signals::obey_the_next();
  // It may be closed only once the daemon has stopped. Shut down, it refuses new clients, and frees the port.
  given_back = File(MHD_quiesce_daemon(daemon.get()), "the socket");
  shutdown(given_back.descriptor(), SHUT_RDWR);
  std::fputs("stopping once the requests under way are answered; a second signal stops at once\n", stderr);
  while (serving.connections.hang_up_on_the_late()) std::this_thread::sleep_for(10ms);
}

}  // namespace tuos
