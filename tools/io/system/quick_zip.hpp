#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tuos {

using AddMember = std::function<void(const std::string& name, std::string_view content)>;

/// A zip of the members that `list` adds, of which there must be one. Its bytes depend on them alone, as a
/// `ZipWriter`'s do. They are other bytes, which libdeflate makes sooner.
std::string quick_zip(const std::function<void(const AddMember&)>& list);

}  // namespace tuos
