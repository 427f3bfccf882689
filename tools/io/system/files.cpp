#include "tools/io/system/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "domain/errors.hpp"

namespace tuos {
namespace {

bool is_plain(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
}

/// A device or a pipe is written to, never replaced.
bool is_special(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

}  // namespace

std::string last_error() { return std::generic_category().message(errno); }

File::File(std::string path, int flags, unsigned mode)
    : descriptor_(open(path.c_str(), flags | O_CLOEXEC, mode)), path_(std::move(path)) {
  if (descriptor_ < 0) throw Refusal("cannot open {}: {}", path_, last_error());
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(path_, other.path_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::size_t File::read(char* buffer, std::size_t size) {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t got = ::read(descriptor_, buffer + done, size - done);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) throw Refusal("cannot read {}: {}", path_, last_error());
    if (got > 0) done += got;
  }
  return done;
}

std::string File::read_at(std::size_t offset, std::size_t size) const {
  std::string bytes(size, '\0');
  if (pread(descriptor_, bytes.data(), size, static_cast<off_t>(offset)) != static_cast<ssize_t>(size)) {
    throw Refusal("cannot read {}: {}", path_, last_error());
  }
  return bytes;
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t put = ::write(descriptor_, bytes.data(), bytes.size());
    if (put < 0 && errno != EINTR) throw Refusal("cannot write {}: {}", path_, last_error());
    if (put > 0) bytes.remove_prefix(put);
  }
}

NewFile::NewFile(std::string path, unsigned mode) : path_(std::move(path)) {
  if (!is_special(path_)) draft_ = fmt::format("{}.{}.part", path_, getpid());
  const int descriptor =
      open((draft_.empty() ? path_ : draft_).c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
  if (descriptor < 0) throw Refusal("cannot write {}: {}", path_, last_error());
  file_ = File(descriptor, path_);
}

NewFile::~NewFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void NewFile::keep() {
  if (draft_.empty()) return;
  if (fsync(file_.descriptor()) != 0 || rename(draft_.c_str(), path_.c_str()) != 0) {
    throw Refusal("cannot write {}: {}", path_, last_error());
  }
  draft_.clear();
}

std::string read_file(const std::string& path) {
  File file(path, O_RDONLY);
  std::string bytes;
  std::string chunk(std::size_t{1} << 16, '\0');
  while (const std::size_t got = file.read(chunk.data(), chunk.size())) bytes.append(chunk, 0, got);
  return bytes;
}

void write_file(const std::string& path, std::string_view bytes) {
  File(path, O_WRONLY | O_CREAT | O_TRUNC).write(bytes);
}

void save_file(const std::string& path, std::string_view bytes) {
  NewFile out(path);
  out.file().write(bytes);
  out.keep();
}

void append_to_file(const std::string& path, std::string_view bytes) {
  File(path, O_WRONLY | O_CREAT | O_APPEND).write(bytes);
}

void make_folder(const std::string& path) {
  std::error_code failure;
  std::filesystem::create_directories(path, failure);
  if (failure) throw Refusal("cannot make the folder {}: {}", path, failure.message());
}

bool path_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

File scratch_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path = fmt::format("{}/tuos-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) throw Refusal("cannot make the scratch file {}: {}; check TMPDIR", path, last_error());
  unlink(path.c_str());
  return {descriptor, "the scratch file " + path};
}

std::string safe_file_name(std::string_view text) {
  std::string name;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool kept = (is_plain(c) && (c != '-' || i > 0)) || (c == '.' && i > 0 && i + 1 < text.size());
    name += kept ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return name;
}

std::string shell_word(std::string_view text) {
  bool plain = !text.empty();
  std::string quoted = "'";
  for (const char c : text) {
    plain = plain && (is_plain(c) || c == '.' || c == '/');
    quoted += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return plain ? std::string(text) : quoted + "'";
}

}  // namespace tuos
