#include "domain/platform/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <future>
#include <mutex>
#include <thread>

namespace tuos {
namespace {

using Task = std::function<void(std::size_t)>;

class Pipeline {
 public:
  Pipeline(std::size_t count, std::size_t lead, const Task& produce, const Task& consume)
      : produce_(produce), consume_(consume), lead_(consume ? lead : count), end_(count), produced_(count) {}

  void work() {
    std::unique_lock lock(mutex_);
    while (true) {
      if (consume_ && !consuming_ && consumed_ < end_ && produced_[consumed_]) {
        consuming_ = true;
        attempt(consume_, consumed_, lock);
        consuming_ = false;
        ++consumed_;
        changed_.notify_all();
      } else if (next_ >= end_) {
        return;
      } else if (next_ < consumed_ + lead_) {
        const std::size_t index = next_++;
        attempt(produce_, index, lock);
        produced_[index] = true;
      } else {
        changed_.wait(lock);
      }
    }
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void attempt(const Task& task, std::size_t index, std::unique_lock<std::mutex>& lock) {
    lock.unlock();
    try {
      task(index);
      lock.lock();
    } catch (...) {
      lock.lock();
      if (index < end_) {
        end_ = index;
        failure_ = std::current_exception();
      }
      changed_.notify_all();
    }
  }

  const Task& produce_;
  const Task& consume_;
  const std::size_t lead_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t end_;
  std::size_t next_ = 0;
  std::size_t consumed_ = 0;
  bool consuming_ = false;
  std::vector<bool> produced_;
  std::exception_ptr failure_;
};

}  // namespace

void in_order(std::size_t count, unsigned threads, const Task& produce, const Task& consume) {
  Pipeline pipeline(count, std::size_t{2} * std::max(threads, 1U), produce, consume);
  {
    std::vector<std::jthread> others;
    try {
      for (std::size_t i = 1; i < std::min<std::size_t>(threads, count); ++i)
        others.emplace_back([&] { pipeline.work(); });
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): those that could start do all the work.
    }
    pipeline.work();
  }
  pipeline.rethrow_failure();
}

struct BackgroundWork::State {
  std::shared_future<void> done;
};

// If no thread can start, `finish` does the work. It is copied, since libstdc++ would move from it for each try.
// NOLINTNEXTLINE(performance-unnecessary-value-param)
BackgroundWork::BackgroundWork(bool own_thread, std::function<void()> work)
    : state_(std::make_unique<State>(
          State{std::async(own_thread ? std::launch::async | std::launch::deferred : std::launch::deferred, work)})) {}

BackgroundWork::~BackgroundWork() = default;

void BackgroundWork::finish() const { std::shared_future(state_->done).get(); }

unsigned default_threads() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::clamp(CPU_COUNT(&cores), 1, 8) : 1;
}

}  // namespace tuos
