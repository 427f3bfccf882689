#pragma once

#include <string_view>

#include "tools/io/system/files.hpp"

namespace tuos {

/// A request's body. A large one goes to a scratch file as it arrives, and is read from there.
class Body {
 public:
  Body() = default;
  Body(const Body&) = delete;
  Body& operator=(const Body&) = delete;
  ~Body();

  void append(std::string_view more);
  std::size_t size() const { return size_; }
  /// Nothing may be appended afterwards. It lasts as long as the body.
  std::string_view bytes();

 private:
  std::string held_;
  File spilled_;
  std::size_t size_ = 0;
  void* mapped_ = nullptr;
};

}  // namespace tuos
