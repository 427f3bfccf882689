// Only this file knows mimalloc, the program's allocator. A sanitizer brings its own.

#include "heap.hpp"

#ifndef TUOS_SANITIZE
#include <mimalloc.h>
#endif

namespace tuos {

// All of these are hints. Each day's arrays are as large as the last one's, so freed memory is kept: giving back a part
// of a huge page would break it up.
void tune_heap() {
#if MI_MALLOC_VERSION >= 212
  mi_option_enable(mi_option_large_os_pages);
  mi_option_set(mi_option_purge_delay, -1);
#elif defined(MI_MALLOC_VERSION)
  mi_option_enable(mi_option_large_os_pages);
  mi_option_disable(mi_option_allow_decommit);
  mi_option_set(mi_option_eager_commit_delay, 0);
#endif
}

}  // namespace tuos
