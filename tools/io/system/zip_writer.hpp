#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tuos {

using AddMember = std::function<void(const std::string& name, std::string_view content)>;
using ListMembers = std::function<void(const AddMember& add)>;
/// Gives the bytes of a zip of the members that `list` adds.
using Packer = std::string (*)(const ListMembers& list);

/// The current packer. Its bytes depend on the members alone: they carry no real time or owner. It needs at least one
/// member, and their names must differ.
std::string zip_of(const ListMembers& list);

}  // namespace tuos
