#pragma once

#include <functional>
#include <string>

#include "tools/io/readers/byte_stream.hpp"
#include "tools/io/readers/limits.hpp"

namespace tuos {

bool starts_like_zip(std::string_view first_bytes);

/// The rest of the stream. Throws Unreadable if that is more than `limit` bytes.
std::string read_all(const ByteStream& stream, std::size_t limit);

/// What one archive, with all that is nested in it, may still unpack. Going past that throws PastLimit.
class UnpackBudget {
 public:
  UnpackBudget(const Limits& limits, std::size_t packed_size);

  const Limits& limits() const { return *limits_; }
  void count_member();
  void count_bytes(std::size_t more);

 private:
  const Limits* limits_;
  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  std::size_t members_ = 0;
};

/// Visits each file in a zip. Nothing is written to disk. Throws Unreadable, also from a member's stream, if the zip
/// is cut off, damaged or encrypted.
void for_each_zip_member(std::string_view zip, UnpackBudget& budget,
                         const std::function<void(const std::string& name, ByteStream)>& visit);

}  // namespace tuos
