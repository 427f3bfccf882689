#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

namespace tuos {

/// The 32 raw bytes of a SHA-256.
using Hash = std::string;
constexpr std::size_t hash_size = 32;

class Sha256 {
 public:
  struct State;

  Sha256();
  void add(std::string_view bytes);
  /// The hash of what was added. The object then starts afresh.
  Hash finish();

 private:
  std::unique_ptr<State, void (*)(State*)> state_;
};

/// The hash of the parts, one after another.
Hash sha256(std::initializer_list<std::string_view> parts);

}  // namespace tuos
