#include "tools/cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <new>

namespace tuos {
namespace {

constexpr int mapped_apart = 32 << 20;

/// Only a hint, which the system may ignore.
void ask_for_huge_pages(char* begin, const char* end) {
  begin -= reinterpret_cast<std::uintptr_t>(begin) % 4096;
  madvise(begin, end - begin, MADV_HUGEPAGE);
}

}  // namespace

void tune_heap() {
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  mallopt(M_MMAP_THRESHOLD, mapped_apart);
  mallopt(M_TOP_PAD, 16 << 20);
}

void* allocate(std::size_t size) {
  static std::atomic<char*> known_end = nullptr;
  auto* block = static_cast<char*>(malloc(size == 0 ? 1 : size));
  if (block == nullptr) throw std::bad_alloc();
  if (size >= mapped_apart) ask_for_huge_pages(block, block + size);
  if (auto* end = static_cast<char*>(sbrk(0)); end != known_end.load(std::memory_order_relaxed)) {
    char* was = known_end.exchange(end, std::memory_order_relaxed);
    if (was != nullptr && was < end) ask_for_huge_pages(was, end);
  }
  return block;
}

}  // namespace tuos
