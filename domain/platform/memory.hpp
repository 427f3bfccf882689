#pragma once

#include <cstddef>

namespace tuos {

/// How often the allocator has had to refuse, in any thread. A C library takes that for damage to its input, or gives
/// a bare code, so a failure during which this rose is put down to memory.
std::size_t failed_allocations();

void note_failed_allocation();

}  // namespace tuos
