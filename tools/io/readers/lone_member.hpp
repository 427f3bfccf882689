#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tuos {

struct LoneMember {
  std::string name;
  std::string content;
};

/// A quicker way into a zip such as an hour's prices: one small file, deflated, with a plain name and nothing amiss.
/// Empty for any other, on which `for_each_zip_member` has the last word.
std::optional<LoneMember> lone_member(std::string_view zip);

}  // namespace tuos
