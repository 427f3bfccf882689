// The program's allocator is mimalloc, and this has it ask for huge pages: faulting memory in by small ones is a tenth
// of settlement, and a third of reading the kept state.

#include <sys/stat.h>

#include <algorithm>
#include <span>
#include <string_view>

#include <mimalloc.h>

namespace tuos {
namespace {

/// Any word may be taken for the command or a file, since only speed depends on it.
bool does_better_on_small_pages(std::span<char*> words) {
  const auto is_given = [&](std::string_view word) { return std::ranges::find(words, word) != words.end(); };
  // A server has a thread for each connection, and every one would take huge pages of its own and keep them.
  if (is_given("serve")) return true;
  if (!is_given("import")) return false;
  // Clearing them would take longer than reading a few payments or corrections.
  off_t bytes = 0;
  for (const char* word : words) {
    if (struct stat file{}; stat(word, &file) == 0 && S_ISREG(file.st_mode)) bytes += file.st_size;
  }
  return bytes > 0 && bytes < off_t{64} << 10;
}

void tune_heap(int count, char** words, char** /*environment*/) {
  if (count < 1 || does_better_on_small_pages({words + 1, words + count})) return;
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
