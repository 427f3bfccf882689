#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace tuos {

/// Writes a zip whose bytes depend on its members alone: they carry no real time or owner. It needs at least one
/// member, and their names must differ.
class ZipWriter {
 public:
  explicit ZipWriter(const std::string& path);
  /// Appends to `memory`, which must outlive it.
  explicit ZipWriter(std::string* memory);
  ~ZipWriter();

  void add(const std::string& name, std::string_view content);
  /// The bytes appear only now.
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

using AddMember = std::function<void(const std::string& name, std::string_view content)>;
using ListMembers = std::function<void(const AddMember& add)>;
/// Gives the bytes of a zip of the members that `list` adds.
using Packer = std::string (*)(const ListMembers& list);

/// The packer that uses a `ZipWriter`.
std::string zip_of(const ListMembers& list);

}  // namespace tuos
