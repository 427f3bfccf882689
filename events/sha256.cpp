#include "events/sha256.hpp"

#include <stdexcept>

#include <openssl/evp.h>

namespace tuos {
namespace {

void check(int status) {
  if (status != 1) throw std::runtime_error("OpenSSL could not compute SHA-256");
}

const EVP_MD* algorithm() {
  static const EVP_MD* const fetched = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  return fetched;
}

}  // namespace

Sha256::Sha256() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  check(context_ ? EVP_DigestInit_ex(context_.get(), algorithm(), nullptr) : 0);
}

void Sha256::add(std::string_view bytes) { check(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size())); }

Hash Sha256::finish() {
  Hash hash(hash_size, '\0');
  check(EVP_DigestFinal_ex(context_.get(), reinterpret_cast<unsigned char*>(hash.data()), nullptr));
  check(EVP_DigestInit_ex(context_.get(), algorithm(), nullptr));
  return hash;
}

Hash sha256(std::initializer_list<std::string_view> parts) {
  thread_local Sha256 hasher;
  for (const std::string_view part : parts) hasher.add(part);
  return hasher.finish();
}

}  // namespace tuos
