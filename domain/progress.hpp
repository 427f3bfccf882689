#pragma once

#include <cstddef>
#include <functional>

namespace tuos {

/// Hears how far each stage of some work has come, from any thread.
using Progress = std::function<void(const char* stage, std::size_t done, std::size_t total)>;

}  // namespace tuos
