#include "tools/io/system/zip_writer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include "domain/errors.hpp"

namespace tuos {

ZipWriter::ZipWriter(const std::string& path) : path_(path), zip_(archive_write_new(), archive_write_free) {
  configure();
  check(archive_write_open_fd(zip_.get(), out_.emplace(path).file().descriptor()));
}

ZipWriter::ZipWriter(std::string* memory) : path_("a zip"), zip_(archive_write_new(), archive_write_free) {
  configure();
  const auto append = [](archive* /*zip*/, void* text, const void* bytes, std::size_t size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(bytes), size);
    return static_cast<la_ssize_t>(size);
  };
  check(archive_write_open(zip_.get(), memory, nullptr, append, nullptr));
}

void ZipWriter::configure() const {
  check(archive_write_set_format_zip(zip_.get()));
  check(archive_write_set_options(zip_.get(), "zip:compression-level=1"));
  check(archive_write_set_bytes_in_last_block(zip_.get(), 1));
}

void ZipWriter::check(long status) const {
  if (status >= ARCHIVE_OK) return;
  const char* cause = archive_error_string(zip_.get());
  throw Refusal("cannot write {}: {}", path_, cause != nullptr ? cause : last_error());
}

void ZipWriter::add(const std::string& name, std::string_view bytes) {
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
  archive_entry_set_pathname(entry.get(), name.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
  archive_entry_set_size(entry.get(), static_cast<la_int64_t>(bytes.size()));
  check(archive_write_header(zip_.get(), entry.get()));
  if (!bytes.empty()) check(archive_write_data(zip_.get(), bytes.data(), bytes.size()));
}

void ZipWriter::finish() {
  check(archive_write_close(zip_.get()));
  if (out_) out_->keep();
}

}  // namespace tuos
