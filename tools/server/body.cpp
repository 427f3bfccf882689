#include "tools/server/body.hpp"

#include <sys/mman.h>
#include <cerrno>
#include <stdexcept>
#include <utility>

#include "tools/io/readers/limits.hpp"

namespace tuos {

Body::~Body() {
  if (mapped_ != nullptr) munmap(mapped_, size_);
}

void Body::append(std::string_view more) {
  held_ += more;
  size_ += more.size();
  if (held_.size() < mebibyte) return;
  if (spilled_.descriptor() < 0) spilled_ = scratch_file();
  spilled_.write(held_);
  held_.clear();
}

std::string_view Body::bytes() {
  if (spilled_.descriptor() < 0) return held_;
  if (mapped_ == nullptr) {
    spilled_.write(std::exchange(held_, ""));
    void* const place = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, spilled_.descriptor(), 0);
    if (place == MAP_FAILED && errno == ENOMEM) throw std::bad_alloc();
    if (place == MAP_FAILED) throw std::runtime_error("an upload cannot be read back: " + last_error());
    mapped_ = place;
  }
  return {static_cast<const char*>(mapped_), size_};
}

}  // namespace tuos
