#pragma once

#include <cstddef>

namespace tuos {

/// Call it first. Each day's arrays are as large as the last one's, and keeping the memory saves faulting it in again.
void tune_heap();

/// For the program's `operator new`. It asks for huge pages wherever the main heap grows, and for very large blocks.
void* allocate(std::size_t size);

}  // namespace tuos
