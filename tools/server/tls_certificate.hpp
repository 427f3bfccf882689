#pragma once

#include <gnutls/abstract.h>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace tuos {

/// The certificate chain and key that a server presents. They can be read again while it runs.
class TlsCertificate {
 public:
  /// Refuses files that are not a PEM certificate and its key.
  TlsCertificate(std::string chain_path, std::string key_path);

  /// Refuses those too, and a certificate that is not valid now. The one in use then stays.
  void reload();

  struct Loaded {
    Loaded() = default;
    Loaded(const Loaded&) = delete;
    Loaded& operator=(const Loaded&) = delete;
    ~Loaded();

    std::vector<gnutls_pcert_st> chain;
    gnutls_privkey_t key = nullptr;
  };
  /// It lasts as long as this object, since a handshake may still be using it after a reload.
  Loaded& current();

 private:
  void load(bool must_be_valid);

  const std::string chain_path_;
  const std::string key_path_;
  std::mutex mutex_;  ///< Guards `loaded_`.
  std::list<Loaded> loaded_;
};

}  // namespace tuos
