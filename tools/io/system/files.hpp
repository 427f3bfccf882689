#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace tuos {

/// The system's words for the last failed call.
std::string last_error();

/// An open file. Every failure is a Refusal that names it.
class File {
 public:
  File() = default;
  /// Takes the flags of open(2). The descriptor is closed on exec.
  File(std::string path, int flags, unsigned mode = 0666);
  File(int descriptor, std::string name) : descriptor_(descriptor), path_(std::move(name)) {}
  File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)), path_(std::move(other.path_)) {}
  File& operator=(File&& other) noexcept;
  ~File();

  int descriptor() const { return descriptor_; }
  /// Fills the buffer unless the file ends first.
  std::size_t read(char* buffer, std::size_t size);
  std::string read_at(std::size_t offset, std::size_t size) const;
  void write(std::string_view bytes);

 private:
  int descriptor_ = -1;
  std::string path_;
};

/// A file that appears at its path, whole and on disk, only when it is kept. Until then an earlier one is untouched.
class NewFile {
 public:
  explicit NewFile(std::string path, unsigned mode = 0666);
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile();

  File& file() { return file_; }
  void keep();

 private:
  std::string path_;
  std::string draft_;
  File file_;
};

std::string read_file(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);
/// The same through a `NewFile`.
void save_file(const std::string& path, std::string_view bytes);
void append_to_file(const std::string& path, std::string_view bytes);
void make_folder(const std::string& path);
bool path_exists(const std::string& path);
/// A file with no name in the folder for temporary files.
File scratch_file();

/// What follows the last slash or backslash.
inline std::string last_part_of(const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); }

/// A name that stays one harmless file name on any system: all but letters, digits, `_`, `-` and inner dots become %XX.
std::string safe_file_name(std::string_view text);

/// The text as one word of a shell command.
std::string shell_word(std::string_view text);

}  // namespace tuos
