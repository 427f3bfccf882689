#include "tools/server/tls_certificate.hpp"

#include <gnutls/x509.h>
#include <ctime>

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

template <class Handle>
using TlsHandle = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

gnutls_datum_t datum_of(std::string& bytes) {
  return {reinterpret_cast<unsigned char*>(bytes.data()), static_cast<unsigned>(bytes.size())};
}

bool is_valid_now(gnutls_pcert_st& certificate) {
  gnutls_x509_crt_t parsed = nullptr;
  if (gnutls_pcert_export_x509(&certificate, &parsed) < 0) return false;
  const TlsHandle<gnutls_x509_crt_t> held(parsed, gnutls_x509_crt_deinit);
  const std::time_t now = std::time(nullptr);
  return gnutls_x509_crt_get_activation_time(parsed) <= now && now <= gnutls_x509_crt_get_expiration_time(parsed);
}

}  // namespace

TlsCertificate::Loaded::~Loaded() {
  for (gnutls_pcert_st& each : chain) gnutls_pcert_deinit(&each);
  gnutls_privkey_deinit(key);
}

TlsCertificate::TlsCertificate(std::string chain_path, std::string key_path)
    : chain_path_(std::move(chain_path)), key_path_(std::move(key_path)) {
  load(false);
}

void TlsCertificate::reload() { load(true); }

TlsCertificate::Loaded& TlsCertificate::current() {
  const std::lock_guard lock(mutex_);
  return loaded_.back();
}

void TlsCertificate::load(bool must_be_valid) {
  std::string chain_text = read_file(chain_path_);
  std::string key_text = read_file(key_path_);
  const gnutls_datum_t chain = datum_of(chain_text);
  const gnutls_datum_t key = datum_of(key_text);
  const auto require = [&](int status) {
    if (status >= 0) return;
    std::string cause = gnutls_strerror(status);
    if (cause.ends_with('.')) cause.pop_back();
    throw Refusal("cannot use {} and {} as a PEM certificate and its key ({})", chain_path_, key_path_, cause);
  };
  // This is the call that checks that the two belong together.
  gnutls_certificate_credentials_t trial = nullptr;
  require(gnutls_certificate_allocate_credentials(&trial));
  const TlsHandle<gnutls_certificate_credentials_t> held(trial, gnutls_certificate_free_credentials);
  require(gnutls_certificate_set_x509_key_mem(trial, &chain, &key, GNUTLS_X509_FMT_PEM));

  std::list<Loaded> fresh(1);
  Loaded& loaded = fresh.back();
  unsigned length = 16;
  std::vector<gnutls_pcert_st> certificates(length);
  require(gnutls_pcert_list_import_x509_raw(certificates.data(), &length, &chain, GNUTLS_X509_FMT_PEM,
                                            GNUTLS_X509_CRT_LIST_SORT));
  certificates.resize(length);
  loaded.chain = std::move(certificates);
  require(gnutls_privkey_init(&loaded.key));
  require(gnutls_privkey_import_x509_raw(loaded.key, &key, GNUTLS_X509_FMT_PEM, nullptr, 0));
  if (must_be_valid && !is_valid_now(loaded.chain.at(0)))
    throw Refusal("{} has expired, or is not valid yet", chain_path_);
  const std::lock_guard lock(mutex_);
  loaded_.splice(loaded_.end(), fresh);
}

}  // namespace tuos
