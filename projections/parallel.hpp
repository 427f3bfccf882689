#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace tuos {

/// Calls `produce(i)` for every i below `count` on up to `threads` threads, and `consume(i)` for each in order, one at
/// a time. Producers run only a little ahead of the consumer. If anything throws, the failure of the lowest index is
/// rethrown, so the number of threads never changes the outcome.
void in_order(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& produce,
              const std::function<void(std::size_t)>& consume);

/// `compute(i)` for every i below `count`, in order of i.
template <class Compute>
auto parallel_map(std::size_t count, unsigned threads, const Compute& compute) {
  std::vector<decltype(compute(count))> results(count);
  in_order(count, threads, [&](std::size_t i) { results[i] = compute(i); }, nullptr);
  return results;
}

/// How many cores this process may use, up to the number that is worth a database connection each.
unsigned default_threads();

}  // namespace tuos
