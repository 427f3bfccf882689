#include "tools/cli/heap.hpp"

#include <sys/mman.h>

#include <algorithm>

#include <gperftools/malloc_extension.h>

namespace tuos {
namespace {

class HugePages : public SysAllocator {
 public:
  explicit HugePages(SysAllocator* plain) : plain_(plain) {}

  void* Alloc(std::size_t size, std::size_t* actual_size, std::size_t alignment) override {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    if (actual_size == nullptr) return plain_->Alloc(size, actual_size, alignment);
    void* block = plain_->Alloc(size, actual_size, std::max(alignment, huge_page));
    // Only a hint, which the system may ignore.
    if (block != nullptr) madvise(block, *actual_size, MADV_HUGEPAGE);
    return block;
  }

 private:
  SysAllocator* plain_;
};

}  // namespace

void tune_heap() {
  MallocExtension& heap = *MallocExtension::instance();
  static auto* const pages = new HugePages(heap.GetSystemAllocator());
  heap.SetSystemAllocator(pages);
  // Each day's arrays are as large as the last one's, and giving back a part of a huge page would break it up.
  heap.SetMemoryReleaseRate(0);
}

}  // namespace tuos
