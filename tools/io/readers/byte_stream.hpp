#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace tuos {

/// Puts up to `size` bytes in the buffer and returns how many. Zero means the end.
using ByteStream = std::function<std::size_t(char* buffer, std::size_t size)>;

/// The bytes must outlive the stream.
ByteStream stream_of(std::string_view bytes);

/// The first bytes of the stream, which will still deliver them.
std::string peek(ByteStream& stream, std::size_t size);

/// The stream's text as UTF-8 with no byte-order mark. A mark, or the zero bytes of UTF-16, decide the encoding.
/// Otherwise it is `encoding`, or UTF-8 if that is empty. Reading throws Unreadable on bytes that do not convert.
ByteStream as_utf8(ByteStream stream, const std::string& encoding);

}  // namespace tuos
