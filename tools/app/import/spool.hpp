#pragma once

#include <mutex>
#include <string>

#include "tools/io/system/files.hpp"

namespace tuos {

/// Holds chunks of parsed rows between the reading of files and the writing of events: in memory up to a budget, and
/// in a scratch file beyond it. That bounds an import's memory whatever the size and order of its files.
class Spool {
 public:
  explicit Spool(std::size_t memory_budget) : budget_left_(memory_budget) {}

  struct Chunk {
    std::string bytes;  ///< Empty if they are in the scratch file.
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  Chunk put(std::string bytes) {
    const std::lock_guard lock(mutex_);
    if (bytes.size() <= budget_left_) {
      budget_left_ -= bytes.size();
      return {std::move(bytes)};
    }
    if (scratch_size_ == 0) scratch_ = scratch_file();
    scratch_.write(bytes);
    return {"", std::exchange(scratch_size_, scratch_size_ + bytes.size()), bytes.size()};
  }

  /// Each chunk can be taken once, after the last `put`.
  std::string take(Chunk& chunk) const {
    return chunk.size == 0 ? std::move(chunk.bytes) : scratch_.read_at(chunk.offset, chunk.size);
  }

 private:
  std::mutex mutex_;
  std::size_t budget_left_;
  File scratch_;
  std::size_t scratch_size_ = 0;
};

}  // namespace tuos
