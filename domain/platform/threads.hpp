#pragma once

#include <cstddef>
#include <functional>
#include <memory>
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

/// Work that goes on while its starter does something else. With `own_thread` it begins at once, and the destructor
/// waits for it, so declare it after all that it uses. Otherwise it is done by the first call of `finish`, if any.
class BackgroundWork {
 public:
  BackgroundWork(bool own_thread, std::function<void()> work);
  ~BackgroundWork();

  /// Returns when the work is done, or throws what it threw. Any thread may call this, and more than once.
  void finish() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// How many cores this process may use, up to the number that is worth a database connection each.
unsigned default_threads();

}  // namespace tuos
