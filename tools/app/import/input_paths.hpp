#pragma once

#include <string>
#include <vector>

#include "tools/io/documents/report.hpp"

namespace tuos {

/// The files named, and those in the folders named, in order of path. Warns in `receipt` of any that it skips.
std::vector<std::string> list_files(const std::vector<std::string>& named, Report& receipt);

}  // namespace tuos
