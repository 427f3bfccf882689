#include "tools/io/system/zip_writer.hpp"

#include <array>
#include <cstdlib>
#include <deque>
#include <optional>

#include <libdeflate.h>
#include <zip.h>

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// For the steps in which only memory can fail.
void require_zip_step(bool succeeded) {
  if (!succeeded) throw Refusal("cannot write a zip: there is not enough memory");
}

}  // namespace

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

struct ZipWriter::State {
  State() {
    require_zip_step(compressor && buffer);
    zip.reset(zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr));
    require_zip_step(zip != nullptr);
    // The zip has taken over the first claim on it.
    zip_source_keep(buffer.get());
  }

  std::string* memory = nullptr;
  std::optional<NewFile> out;
  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor{libdeflate_alloc_compressor(1),
                                                                                      libdeflate_free_compressor};
  std::deque<Deflated> members;
  std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer{zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                zip_source_free};
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip{nullptr, zip_discard};
};

ZipWriter::ZipWriter(const std::string& path) : state_(std::make_unique<State>()) { state_->out.emplace(path); }
ZipWriter::ZipWriter(std::string* memory) : state_(std::make_unique<State>()) { state_->memory = memory; }
ZipWriter::~ZipWriter() = default;

void ZipWriter::add(const std::string& name, std::string_view content) {
  // Noon on 1 January 1980. libzip takes it through local time, in which a midnight may be missing.
  constexpr zip_uint16_t dos_time = 12 << 11;
  constexpr zip_uint16_t dos_date = 1 << 5 | 1;
  zip_t* const zip = state_->zip.get();
  Deflated& member = state_->members.emplace_back(state_->compressor.get(), content);
  zip_source_t* const source = zip_source_function_create(Deflated::answer, &member, nullptr);
  const zip_int64_t index = zip_file_add(zip, name.c_str(), source, ZIP_FL_ENC_UTF_8);
  if (index < 0) zip_source_free(source);
  if (index < 0 || zip_file_set_dostime(zip, index, dos_time, dos_date, 0) != 0)
    throw Refusal("cannot add {} to a zip: {}", name, zip_strerror(zip));
}

void ZipWriter::finish() {
  // Closing frees it, unless that fails.
  zip_t* const closing = state_->zip.release();
  if (zip_close(closing) != 0) state_->zip.reset(closing);
  require_zip_step(state_->zip == nullptr && zip_source_open(state_->buffer.get()) == 0);
  std::array<char, 1 << 16> piece;
  while (const zip_int64_t size = zip_source_read(state_->buffer.get(), piece.data(), piece.size())) {
    require_zip_step(size > 0);
    const std::string_view bytes(piece.data(), size);
    if (state_->out) {
      state_->out->file().write(bytes);
    } else {
      state_->memory->append(bytes);
    }
  }
  if (state_->out) state_->out->keep();
}

std::string zip_of(const ListMembers& list) {
  std::string bytes;
  ZipWriter zip(&bytes);
  list([&](const std::string& name, std::string_view content) { zip.add(name, content); });
  zip.finish();
  return bytes;
}

}  // namespace tuos
