#include "tools/server/client_socket.hpp"

#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "domain/errors.hpp"

namespace tuos {
namespace {
constexpr std::size_t record_size = 16'384;
}

TlsContext tls_context(const std::string& certificate, const std::string& key) {
  TlsContext context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (!context || SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION) != 1 ||
      SSL_CTX_use_certificate_chain_file(context.get(), certificate.c_str()) != 1 ||
      SSL_CTX_use_PrivateKey_file(context.get(), key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context.get()) != 1) {
    const char* cause = ERR_reason_error_string(ERR_get_error());
    throw Refusal("cannot use {} and {} as a PEM certificate and its key: {}", certificate, key,
                  cause != nullptr ? cause : "one of them cannot be read");
  }
  return context;
}

ClientSocket::ClientSocket(int descriptor, SSL_CTX* tls)
    : descriptor_(descriptor), tls_(tls != nullptr ? SSL_new(tls) : nullptr, SSL_free) {
  fcntl(descriptor_, F_SETFL, O_NONBLOCK);
  if (tls == nullptr) return;
  if (!tls_ || SSL_set_fd(tls_.get(), descriptor_) != 1) {
    shutdown(descriptor_, SHUT_RDWR);
    return;
  }
  SSL_set_accept_state(tls_.get());
}

ClientSocket::~ClientSocket() {
  if (tls_ && SSL_is_init_finished(tls_.get()) == 1) SSL_shutdown(tls_.get());
  // Closing with bytes unread would reset the connection, and the client might never see why it was refused.
  shutdown(descriptor_, SHUT_WR);
  allow(0, std::chrono::seconds(2));
  std::array<char, record_size> discarded;
  while (wait_for(POLLIN) && recv(descriptor_, discarded.data(), discarded.size(), 0) > 0) {
  }
  close(descriptor_);
}

void ClientSocket::allow(std::size_t bytes, std::chrono::seconds time) {
  allowance_ = bytes;
  deadline_ = std::chrono::steady_clock::now() + time;
}

bool ClientSocket::wait_for(short event) const {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
  pollfd wanted{descriptor_, event, 0};
  return left.count() > 0 && poll(&wanted, 1, static_cast<int>(left.count())) > 0;
}

/// Reads if `into` is given, and otherwise writes.
long ClientSocket::transfer(char* into, const char* from, std::size_t size) {
  const int count = static_cast<int>(std::min(size, record_size));
  for (short needed = 0; needed == 0 || wait_for(needed);) {
    if (!tls_) {
      const long done =
          into != nullptr ? recv(descriptor_, into, count, 0) : send(descriptor_, from, count, MSG_NOSIGNAL);
      if (done >= 0 || (errno != EAGAIN && errno != EINTR)) return done;
      needed = into != nullptr ? POLLIN : POLLOUT;
      continue;
    }
    ERR_clear_error();
    const int done = into != nullptr ? SSL_read(tls_.get(), into, count) : SSL_write(tls_.get(), from, count);
    if (done > 0) return done;
    const int cause = SSL_get_error(tls_.get(), done);
    if (cause != SSL_ERROR_WANT_READ && cause != SSL_ERROR_WANT_WRITE) return -1;
    needed = cause == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
  }
  return -1;
}

long ClientSocket::read(char* buffer, std::size_t size) {
  if (allowance_ == 0) return -1;
  if (taken_ == held_.size()) {
    held_.resize(record_size);
    const long got = transfer(held_.data(), nullptr, held_.size());
    held_.resize(std::max(got, 0L));
    taken_ = 0;
    if (got <= 0) return got;
  }
  const std::size_t given = held_.copy(buffer, std::min(size, allowance_), taken_);
  taken_ += given;
  allowance_ -= given;
  return static_cast<long>(given);
}

long ClientSocket::write(const char* bytes, std::size_t size) {
  for (std::size_t sent = 0; sent < size;) {
    const long more = transfer(nullptr, bytes + sent, size - sent);
    if (more <= 0) return -1;
    sent += more;
  }
  return static_cast<long>(size);
}

std::string ClientSocket::peer() const {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  std::array<char, NI_MAXHOST> name{};
  auto* const any = reinterpret_cast<sockaddr*>(&address);
  if (getpeername(descriptor_, any, &size) == 0)
    getnameinfo(any, size, name.data(), name.size(), nullptr, 0, NI_NUMERICHOST);
  return name.data();
}

}  // namespace tuos
