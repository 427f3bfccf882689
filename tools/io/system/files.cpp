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

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// It is short enough for a file name, however long the file's own is.
std::string draft_beside(const std::string& path) {
  constexpr std::size_t most_kept = 200;
  return fmt::format("{}.{}.part", path.substr(0, folder_of(path).size() + most_kept), getpid());
}

std::string link_to(const File& file) { return fmt::format("/proc/self/fd/{}", file.descriptor()); }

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

// Where the file system allows it, the file has no name until it is kept, so not even a kill leaves a part of it
// behind.
NewFile::NewFile(std::string path, unsigned mode) : path_(std::move(path)) {
  const auto opens = [&](const std::string& name, int flags) {
    file_ = File(open(name.c_str(), flags | O_WRONLY | O_CLOEXEC, mode), path_);
    return file_.descriptor() >= 0;
  };
  if (is_special(path_)) {
    if (opens(path_, O_TRUNC)) return;
  } else if (path_exists(path_) || errno != ENAMETOOLONG) {
    if (opens(folder_of(path_) + ".", O_TMPFILE) && path_exists(link_to(file_))) return;
    draft_ = draft_beside(path_);
    if (opens(draft_, O_CREAT | O_TRUNC)) return;
  }
  throw Refusal("cannot write {}: {}", path_, last_error());
}

NewFile::~NewFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void NewFile::keep() {
  if (struct stat status{}; fstat(file_.descriptor(), &status) == 0 && !S_ISREG(status.st_mode)) return;
  const auto require = [&](bool succeeded) {
    if (!succeeded) throw Refusal("cannot write {}: {}", path_, last_error());
  };
  const auto names = [&](const std::string& name) {
    return linkat(AT_FDCWD, link_to(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  };
  require(fsync(file_.descriptor()) == 0);
  if (draft_.empty()) {
    if (names(path_)) return;
    // Only a rename replaces a file in one step.
    draft_ = draft_beside(path_);
    unlink(draft_.c_str());
    require(names(draft_));
  }
  require(rename(draft_.c_str(), path_.c_str()) == 0);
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
