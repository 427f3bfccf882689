#include "tools/io/readers/lone_member.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <memory>

#include "tools/io/readers/limits.hpp"
#include "tools/io/system/late_zip.hpp"

namespace tuos {
namespace {

/// It is unpacked whole, which is three times as fast as a piece at a time.
constexpr std::size_t largest_lone_member = 4 * mebibyte;

using OpenZip = std::unique_ptr<zip_t, void (*)(zip_t*)>;

OpenZip opened(std::string_view bytes) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  OpenZip zip(zip_open_from_source(source, ZIP_RDONLY | ZIP_CHECKCONS, nullptr), zip_discard);
  if (!zip) zip_source_free(source);
  return zip;
}

/// libzip takes this from the directory alone, and libarchive also from the flags in the member's own header.
bool claims_a_password(std::string_view zip) {
  constexpr std::size_t flags = 6;
  constexpr unsigned encrypted = 0x41;
  return zip.size() > flags && (static_cast<unsigned char>(zip[flags]) & encrypted) != 0;
}

/// A name that no reader spells differently, of something that none takes for a folder or a link.
bool is_plain_file(zip_t* zip, std::string_view name) {
  constexpr zip_uint32_t dos_folder = 0x10;
  zip_uint32_t attributes = 0;
  if (zip_file_get_external_attributes(zip, 0, 0, nullptr, &attributes) != 0) return false;
  const auto type = attributes >> 16 & S_IFMT;
  return (type == 0 || type == S_IFREG) && (attributes & dos_folder) == 0 &&
         std::ranges::all_of(name, [](char c) { return c >= ' ' && c <= '~' && c != '\\' && c != '/'; });
}

bool inflates_to(std::string_view packed, std::string& content) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  std::size_t used = 0;
  return inflater &&
         libdeflate_deflate_decompress_ex(inflater.get(), packed.data(), packed.size(), content.data(), content.size(),
                                          &used, nullptr) == LIBDEFLATE_SUCCESS &&
         used == packed.size();
}

}  // namespace

std::optional<LoneMember> lone_member(std::string_view zip) {
  if (zip.size() > largest_lone_member || claims_a_password(zip)) return std::nullopt;
  const OpenZip open = opened(zip);
  zip_stat_t entry{};
  if (!open || zip_get_num_entries(open.get(), 0) != 1 || zip_stat_index(open.get(), 0, 0, &entry) != 0)
    return std::nullopt;
  if (entry.comp_method != ZIP_CM_DEFLATE || entry.encryption_method != ZIP_EM_NONE || entry.comp_size > zip.size() ||
      entry.size > largest_lone_member || !is_plain_file(open.get(), entry.name))
    return std::nullopt;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(open.get(), 0, ZIP_FL_COMPRESSED),
                                                               zip_fclose);
  std::string packed(entry.comp_size, '\0');
  LoneMember member{entry.name, std::string(entry.size, '\0')};
  if (!file || zip_fread(file.get(), packed.data(), packed.size()) != std::ssize(packed) ||
      !inflates_to(packed, member.content) ||
      libdeflate_crc32(0, member.content.data(), member.content.size()) != entry.crc)
    return std::nullopt;
  return member;
}

}  // namespace tuos
