#pragma once

#include "tools/io/system/zip_writer.hpp"

namespace tuos::calculation_1 {

/// The same members as `tuos::zip_of` gives, in the bytes that libarchive and zlib make of them.
std::string zip_of(const ListMembers& list);

}  // namespace tuos::calculation_1
