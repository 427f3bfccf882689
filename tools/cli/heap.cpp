// The program's allocator is mimalloc, and this has it ask for huge pages: faulting memory in by small ones is a tenth
// of settlement, and a third of reading the kept state.

#include <algorithm>
#include <string_view>

#include <mimalloc.h>

namespace tuos {
namespace {

void tune_heap(int count, char** words, char** /*environment*/) {
  // Any word may be taken for the command, since only speed depends on it.
  const auto is_given = [&](std::string_view word) { return std::find(words, words + count, word) != words + count; };
  // A server has a thread for each connection, and every one would take huge pages of its own and keep them.
  if (is_given("serve")) return;
  if (is_given("import")) {
    // Most are of one small file, and clearing huge pages would take a seventh of their time. So each thread's first
    // segment has small ones: this thread's is made now, and the others' are delayed by default.
    mi_free(mi_malloc(1));
  } else {
    mi_option_set(mi_option_eager_commit_delay, 0);
  }
  // Only a hint, which the system may ignore.
  mi_option_enable(mi_option_large_os_pages);
  // Each day's arrays are as large as the last one's, and giving back a part of a huge page would break it up.
  mi_option_disable(mi_option_allow_decommit);
}

/// The libraries allocate before `main`, so it must run before them.
[[gnu::used, gnu::section(".preinit_array")]] const auto tuned_first = &tune_heap;

}  // namespace
}  // namespace tuos
