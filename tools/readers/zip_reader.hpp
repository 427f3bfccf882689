#pragma once

#include <functional>
#include <string>

#include "tools/readers/byte_stream.hpp"

namespace tuos {

bool starts_like_zip(std::string_view first_bytes);

/// The rest of the stream. Throws Unreadable if that is more than `limit` bytes.
std::string read_all(const ByteStream& stream, std::size_t limit);

/// Visits each file in a zip. Nothing is written to disk. Throws Unreadable, also from a member's stream, if the zip
/// is cut off, damaged or encrypted.
void for_each_zip_member(std::string_view zip, const std::function<void(const std::string& name, ByteStream)>& visit);

}  // namespace tuos
