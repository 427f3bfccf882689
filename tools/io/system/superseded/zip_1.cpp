#include "tools/io/system/superseded/zip_1.hpp"

#include <archive.h>
#include <archive_entry.h>

#include "domain/errors.hpp"

namespace tuos::calculation_1 {

std::string zip_of(const ListMembers& list) {
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> zip(archive_write_new(), archive_write_free);
  if (!zip) throw std::bad_alloc();
  const auto check = [&](long status) {
    if (status >= ARCHIVE_OK) return;
    const char* cause = archive_error_string(zip.get());
    throw Refusal("cannot write a zip: {}", cause != nullptr ? cause : "there is not enough memory");
  };
  const auto append = [](archive* /*zip*/, void* text, const void* more, std::size_t size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(more), size);
    return static_cast<la_ssize_t>(size);
  };
  check(archive_write_set_format_zip(zip.get()));
  check(archive_write_set_options(zip.get(), "zip:compression-level=1"));
  check(archive_write_set_bytes_in_last_block(zip.get(), 1));
  check(archive_write_open(zip.get(), &bytes, nullptr, append, nullptr));
  list([&](const std::string& name, std::string_view content) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
    archive_entry_set_size(entry.get(), static_cast<la_int64_t>(content.size()));
    check(archive_write_header(zip.get(), entry.get()));
    if (!content.empty()) check(archive_write_data(zip.get(), content.data(), content.size()));
  });
  check(archive_write_close(zip.get()));
  return bytes;
}

}  // namespace tuos::calculation_1
