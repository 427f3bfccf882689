#include "tools/app/access/feed.hpp"

#include "events/readable.hpp"

namespace tuos {

FeedPage read_feed(const Log& log, Position end, const Viewer& viewer, const FeedRequest& request) {
  constexpr Position most_looked_at = 20'000;
  constexpr Position at_a_time = 500;
  constexpr std::size_t most_block_bytes = 200'000;
  if (request.after > end)
    throw UsageError("{} lies beyond the log, which ends at {}", input("after", std::to_string(request.after)), end);
  end = std::min(end, request.after + most_looked_at);
  FeedPage page{.read_to = request.after};
  std::size_t block_bytes = 0;
  while (page.read_to < end) {
    const Position stop = std::min(end, page.read_to + at_a_time);
    for (const Event& event : log.read({.after = page.read_to, .up_to = stop, .types = request.types})) {
      if (!viewer.sees(event)) continue;
      if (page.events.size() == request.limit || block_bytes > most_block_bytes) {
        page.read_to = event.position - 1;
        return page;
      }
      page.events.push_back(readable(event, request.with_values));
      block_bytes += request.with_values ? event.block.size() : 0;
    }
    page.read_to = stop;
  }
  return page;
}

}  // namespace tuos
