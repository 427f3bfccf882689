// Only this file knows mimalloc, the program's allocator. A sanitizer brings its own.

#include "heap.hpp"

#include <cerrno>
#include <new>

#ifndef TUOS_SANITIZE
#include <mimalloc.h>

namespace {

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace

// mimalloc's own `new` aborts when memory runs out, if a C compiler built it. Its `delete` serves for these too.
void* operator new(std::size_t size) { return or_throw(mi_malloc(size)); }
void* operator new[](std::size_t size) { return or_throw(mi_malloc(size)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return or_throw(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)));
}
void* operator new[](std::size_t size, std::align_val_t alignment) { return operator new(size, alignment); }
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

void watch_heap([[maybe_unused]] void (*refused)()) {
#ifdef MI_MALLOC_VERSION
  static void (*const listener)() = refused;
  mi_register_error(
      [](int error, void* /*unused*/) {
        if (error == ENOMEM) listener();
      },
      nullptr);
#endif
}

}  // namespace tuos
