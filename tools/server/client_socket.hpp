#pragma once

#include <chrono>
#include <memory>
#include <string>

#include <openssl/types.h>

namespace tuos {

using TlsContext = std::shared_ptr<SSL_CTX>;

/// For TLS 1.2 and later. Refuses files that cannot be read or do not belong together.
TlsContext tls_context(const std::string& certificate, const std::string& key);

/// An accepted connection, plain or TLS, that may send only so many bytes and take only so long. The HTTP library's
/// own connections bound neither the number of headers nor the time that a trickle of bytes may take.
class ClientSocket {
 public:
  /// Takes the descriptor, and closes it in the end.
  ClientSocket(int descriptor, SSL_CTX* tls);
  ClientSocket(const ClientSocket&) = delete;
  ClientSocket& operator=(const ClientSocket&) = delete;
  ~ClientSocket();

  /// From now on, reading fails past this many bytes, and all fails after this long.
  void allow(std::size_t bytes, std::chrono::seconds time);
  bool sent_too_much() const { return allowance_ == 0; }

  /// These return how many bytes, or -1.
  long read(char* buffer, std::size_t size);
  long write(const char* bytes, std::size_t size);

  int descriptor() const { return descriptor_; }
  std::string peer() const;

 private:
  bool wait_for(short event) const;
  long transfer(char* into, const char* from, std::size_t size);

  int descriptor_;
  std::unique_ptr<SSL, void (*)(SSL*)> tls_;
  std::chrono::steady_clock::time_point deadline_;
  std::size_t allowance_ = 0;
  std::string held_;
  std::size_t taken_ = 0;
};

}  // namespace tuos
