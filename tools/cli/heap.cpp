// The program's allocator is mimalloc, and this has it ask for huge pages: faulting memory in by small ones is a tenth
// of settlement, and a third of reading the kept state.

#include <algorithm>
#include <span>
#include <string_view>

#include <mimalloc.h>

namespace tuos {
namespace {

void tune_heap(int count, char** words, char** /*environment*/) {
  // A server has a thread for each connection, and every one would take huge pages of its own and keep them. Any word
  // may be taken for the command, since only speed depends on it.
  if (std::ranges::count(std::span(words, count), std::string_view("serve")) > 0) return;
  // Only a hint, which the system may ignore.
  mi_option_enable(mi_option_large_os_pages);
  mi_option_set(mi_option_eager_commit_delay, 0);
  // Each day's arrays are as large as the last one's, and giving back a part of a huge page would break it up.
  mi_option_disable(mi_option_allow_decommit);
}

/// The libraries allocate before `main`, so it must run before them.
[[gnu::used, gnu::section(".preinit_array")]] const auto tuned_first = &tune_heap;

}  // namespace
}  // namespace tuos
