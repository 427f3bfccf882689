#include "tools/io/system/zip_writer.hpp"

#include <array>
#include <cstdlib>
#include <deque>
#include <memory>

#include <libdeflate.h>
#include <zip.h>

#include "domain/errors.hpp"

namespace tuos {
namespace {

/// For the steps in which only memory can fail.
void require_zip_step(bool succeeded) {
  if (!succeeded) throw Refusal("cannot write a zip: there is not enough memory");
}

/// A member packed by libdeflate, which is twice as fast as zlib. libzip reads it as a source, and copies it as it is.
class Deflated {
 public:
  Deflated(libdeflate_compressor* packer, std::string_view content)
      : crc_(libdeflate_crc32(0, content.data(), content.size())), size_(content.size()) {
    const std::size_t room = libdeflate_deflate_compress_bound(packer, size_);
    bytes_.reset(static_cast<char*>(std::malloc(room)));
    require_zip_step(bytes_ != nullptr);
    packed_ = {bytes_.get(), libdeflate_deflate_compress(packer, content.data(), size_, bytes_.get(), room)};
  }

  static zip_int64_t answer(void* own, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    Deflated& member = *static_cast<Deflated*>(own);
    switch (command) {
      case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_READABLE;
      case ZIP_SOURCE_STAT: return member.describe(*static_cast<zip_stat_t*>(data));
      case ZIP_SOURCE_OPEN: member.unread_ = member.packed_; return 0;
      case ZIP_SOURCE_READ: return member.read(static_cast<char*>(data), length);
      case ZIP_SOURCE_CLOSE:
      case ZIP_SOURCE_FREE: return 0;
      default: return -1;
    }
  }

 private:
  zip_int64_t describe(zip_stat_t& entry) const {
    entry.valid = ZIP_STAT_SIZE | ZIP_STAT_COMP_SIZE | ZIP_STAT_COMP_METHOD | ZIP_STAT_CRC;
    entry.size = size_;
    entry.comp_size = packed_.size();
    entry.comp_method = ZIP_CM_DEFLATE;
    entry.crc = crc_;
    return sizeof entry;
  }

  zip_int64_t read(char* into, std::size_t most) {
    const std::size_t size = unread_.copy(into, most);
    unread_.remove_prefix(size);
    return static_cast<zip_int64_t>(size);
  }

  std::uint32_t crc_;
  std::size_t size_;
  std::unique_ptr<char, void (*)(void*)> bytes_{nullptr, std::free};  ///< Not cleared, since most is never used.
  std::string_view packed_;
  std::string_view unread_;
};

void add_to_zip(zip_t* zip, const std::string& name, Deflated& member) {
  // Noon on 1 January 1980. libzip takes it through local time, in which a midnight may be missing.
  constexpr zip_uint16_t dos_time = 12 << 11;
  constexpr zip_uint16_t dos_date = 1 << 5 | 1;
  zip_source_t* const source = zip_source_function_create(Deflated::answer, &member, nullptr);
  const zip_int64_t index = zip_file_add(zip, name.c_str(), source, ZIP_FL_ENC_UTF_8);
  if (index < 0) zip_source_free(source);
  if (index < 0 || zip_file_set_dostime(zip, index, dos_time, dos_date, 0) != 0)
    throw Refusal("cannot add {} to a zip: {}", name, zip_strerror(zip));
}

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

}  // namespace

std::string zip_of(const ListMembers& list) {
  std::deque<Deflated> members;
  const Owned<libdeflate_compressor> compressor(libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  const Owned<zip_source_t> buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require_zip_step(compressor && buffer);
  Owned<zip_t> zip(zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  require_zip_step(zip != nullptr);
  // The zip has taken over the first claim on it.
  zip_source_keep(buffer.get());
  list([&](const std::string& name, std::string_view content) {
    add_to_zip(zip.get(), name, members.emplace_back(compressor.get(), content));
  });
  // Closing frees it, unless that fails.
  zip_t* const closing = zip.release();
  if (zip_close(closing) != 0) zip.reset(closing);
  require_zip_step(zip == nullptr && zip_source_open(buffer.get()) == 0);
  members.clear();
  std::string bytes;
  std::array<char, 1 << 16> piece;
  while (const zip_int64_t size = zip_source_read(buffer.get(), piece.data(), piece.size())) {
    require_zip_step(size > 0);
    bytes.append(piece.data(), size);
  }
  return bytes;
}

}  // namespace tuos
