#include "tools/app/audit/signature.hpp"

#include <memory>

#include <openssl/evp.h>
#include <openssl/pem.h>

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

using Key = std::unique_ptr<EVP_PKEY, void (*)(EVP_PKEY*)>;
using Buffer = std::unique_ptr<BIO, int (*)(BIO*)>;
using Context = std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)>;

const unsigned char* bytes_of(std::string_view text) { return reinterpret_cast<const unsigned char*>(text.data()); }

Key read_key(const std::string& path, bool is_private) {
  const std::string pem = read_file(path);
  const Buffer buffer(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
  const auto read = is_private ? PEM_read_bio_PrivateKey : PEM_read_bio_PUBKEY;
  Key key(read(buffer.get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
  if (!key || EVP_PKEY_get_id(key.get()) != EVP_PKEY_ED25519) {
    throw Refusal("{} is not an Ed25519 {} key in PEM form; {} makes a pair", path, is_private ? "private" : "public",
                  advice(Op::keygen));
  }
  return key;
}

void write_key(const Key& key, const std::string& path, bool is_private) {
  NewFile out(path, is_private ? 0600 : 0666);
  const Buffer buffer(BIO_new_fd(out.file().descriptor(), BIO_NOCLOSE), BIO_free);
  const int written = is_private
                          ? PEM_write_bio_PrivateKey(buffer.get(), key.get(), nullptr, nullptr, 0, nullptr, nullptr)
                          : PEM_write_bio_PUBKEY(buffer.get(), key.get());
  if (written != 1) throw Refusal("cannot write {}: {}", path, last_error());
  out.keep();
}

}  // namespace

void make_key_pair(const std::string& private_path, const std::string& public_path) {
  for (const std::string& path : {private_path, public_path}) {
    if (path_exists(path)) throw Refusal("{} already exists, and a key is never replaced; choose another name", path);
  }
  const Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"), EVP_PKEY_free);
  if (!key) throw Refusal("OpenSSL could not make an Ed25519 key");
  write_key(key, private_path, true);
  write_key(key, public_path, false);
}

std::string sign(std::string_view message, const std::string& private_path) {
  const Key key = read_key(private_path, true);
  const Context context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  if (!context) throw std::bad_alloc();
  std::string signature(64, '\0');
  std::size_t size = signature.size();
  if (EVP_DigestSignInit(context.get(), nullptr, nullptr, nullptr, key.get()) != 1 ||
      EVP_DigestSign(context.get(), reinterpret_cast<unsigned char*>(signature.data()), &size, bytes_of(message),
                     message.size()) != 1) {
    throw Refusal("OpenSSL could not sign with {}", private_path);
  }
  return signature;
}

bool signature_holds(std::string_view message, std::string_view signature, const std::string& public_path) {
  const Key key = read_key(public_path, false);
  const Context context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  if (!context) throw std::bad_alloc();
  return EVP_DigestVerifyInit(context.get(), nullptr, nullptr, nullptr, key.get()) == 1 &&
         EVP_DigestVerify(context.get(), bytes_of(signature), signature.size(), bytes_of(message), message.size()) == 1;
}

}  // namespace tuos
