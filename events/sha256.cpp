#include "events/sha256.hpp"

#include <utility>

// OpenSSL's newer interface first loads its configuration, and then costs as much again as a small event's hash.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

namespace tuos {

struct Sha256::State {
  State() { SHA256_Init(&context); }
  void add(std::string_view bytes) { SHA256_Update(&context, bytes.data(), bytes.size()); }
  Hash finish() {
    Hash hash(hash_size, '\0');
    SHA256_Final(reinterpret_cast<unsigned char*>(hash.data()), &context);
    return hash;
  }

  SHA256_CTX context{};
};

Sha256::Sha256() : state_(new State, [](State* state) { delete state; }) {}

void Sha256::add(std::string_view bytes) { state_->add(bytes); }

Hash Sha256::finish() { return std::exchange(*state_, {}).finish(); }

Hash sha256(std::initializer_list<std::string_view> parts) {
  Sha256::State state;
  for (const std::string_view part : parts) state.add(part);
  return state.finish();
}

}  // namespace tuos
