#pragma once

#include <memory>
#include <optional>
#include <string>

#include "tools/io/system/files.hpp"

struct archive;

namespace tuos {

/// Writes a zip whose bytes depend on its members alone: they carry no time or owner.
class ZipWriter {
 public:
  explicit ZipWriter(const std::string& path);
  /// Appends to `memory`, which must outlive it.
  explicit ZipWriter(std::string* memory);

  void add(const std::string& name, std::string_view bytes);
  /// The file appears only now.
  void finish();

 private:
  void configure() const;
  void check(long status) const;

  std::string path_;
  std::optional<NewFile> out_;
  std::unique_ptr<archive, int (*)(archive*)> zip_;
};

}  // namespace tuos
