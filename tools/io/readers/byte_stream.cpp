#include "tools/io/readers/byte_stream.hpp"

#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <memory>

#include "domain/errors.hpp"
#include "tools/io/readers/problems.hpp"

namespace tuos {
namespace {

std::string take(const ByteStream& stream, std::size_t size) {
  std::string bytes(size, '\0');
  std::size_t filled = 0;
  while (filled < size) {
    const std::size_t got = stream(bytes.data() + filled, size - filled);
    if (got == 0) break;
    filled += got;
  }
  bytes.resize(filled);
  return bytes;
}

class Converter {
 public:
  Converter(ByteStream source, const std::string& encoding)
      : source_(std::move(source)), encoding_(encoding), handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1)
      throw UsageError("{} {} is not known", input("encoding"), in_quotes(encoding));
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  std::size_t read(char* buffer, std::size_t size) {
    while (output_.empty()) {
      const std::string more = take(source_, 16'384);
      if (more.empty() && input_.empty()) return 0;
      if (more.empty()) throw Unreadable{0, "the file is cut off in the middle of a character"};
      convert(more);
    }
    const std::size_t given = output_.copy(buffer, size);
    output_.erase(0, given);
    return given;
  }

 private:
  void convert(const std::string& more) {
    input_ += more;
    output_.resize(4 * input_.size());
    char* in = input_.data();
    char* out = output_.data();
    std::size_t in_left = input_.size();
    std::size_t out_left = output_.size();
    if (iconv(handle_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == EILSEQ) {
      throw Unreadable{0, "the file is not valid " + encoding_};
    }
    input_.erase(0, input_.size() - in_left);
    output_.resize(output_.size() - out_left);
  }

  ByteStream source_;
  std::string encoding_;
  iconv_t handle_;
  std::string input_;
  std::string output_;
};

}  // namespace

ByteStream stream_of(std::string_view bytes) {
  return [bytes](char* buffer, std::size_t size) mutable {
    const std::size_t given = bytes.copy(buffer, size);
    bytes.remove_prefix(given);
    return given;
  };
}

std::string peek(ByteStream& stream, std::size_t size) {
  std::string first = take(stream, size);
  stream = [held = first, rest = std::move(stream)](char* buffer, std::size_t wanted) mutable {
    if (held.empty()) return rest(buffer, wanted);
    const std::size_t given = held.copy(buffer, wanted);
    held.erase(0, given);
    return given;
  };
  return first;
}

ByteStream as_utf8(ByteStream stream, const std::string& encoding) {
  const std::string start = peek(stream, 4);
  std::string from = encoding;
  if (start.starts_with("\xEF\xBB\xBF")) {
    take(stream, 3);
    return stream;
  }
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
    from = "UTF-16";
  } else if (start.size() == 4 && (start[0] == 0) != (start[1] == 0) && (start[0] == 0) == (start[2] == 0) &&
             (start[1] == 0) == (start[3] == 0)) {
    from = start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  if (from.empty()) return stream;
  return [converter = std::make_shared<Converter>(std::move(stream), from)](char* buffer, std::size_t size) {
    return converter->read(buffer, size);
  };
}

}  // namespace tuos
