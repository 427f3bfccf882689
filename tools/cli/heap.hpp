#pragma once

namespace tuos {

/// Has the allocator ask for huge pages, which saves about a tenth of a large settlement.
void tune_heap();

/// `refused` is called whenever the allocator has no memory to give, to C++ or to a C library. It must not allocate.
void watch_heap(void (*refused)());

}  // namespace tuos
