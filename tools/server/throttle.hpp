#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "tools/server/http.hpp"

namespace tuos {

/// Held for as long as a request is being answered.
using Ticket = std::shared_ptr<void>;

/// Lets each caller make so many requests a minute, and only a few at once.
class RateLimit {
 public:
  explicit RateLimit(int per_minute) : per_minute_(per_minute) {}

  /// Throws HttpFault if the caller is over either limit.
  Ticket admit(const std::string& caller) {
    constexpr int most_at_once = 8;
    const auto now = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    if (now >= minute_end_) {
      minute_end_ = now + std::chrono::minutes(1);
      made_.clear();
    }
    if (++made_[caller] > per_minute_ || value_in(under_way_, caller) == most_at_once) {
      throw HttpFault{429, "too many requests; try again in a minute"};
    }
    auto leave = [this, counted = under_way_.try_emplace(caller).first](void*) {
      const std::lock_guard leaving(mutex_);
      if (--counted->second == 0) under_way_.erase(counted);
    };
    ++under_way_[caller];
    // A ticket that cannot be made is given back at once.
    lock.unlock();
    return {nullptr, leave};
  }

 private:
  int per_minute_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point minute_end_;
  std::map<std::string, int> made_;
  std::map<std::string, int> under_way_;
};

/// Lets only so many requests work at once, which bounds memory and database connections. The others wait.
class Lane {
 public:
  explicit Lane(int width) : free_(width) {}

  /// Throws HttpFault after a minute's wait.
  Ticket enter() {
    std::unique_lock lock(mutex_);
    if (!freed_.wait_for(lock, std::chrono::minutes(1), [this] { return free_ > 0; })) {
      throw HttpFault{503, "the server is busy; try again shortly"};
    }
    --free_;
    lock.unlock();
    return {nullptr, [this](void*) {
              const std::lock_guard leaving(mutex_);
              ++free_;
              freed_.notify_one();
            }};
  }

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  int free_;
};

}  // namespace tuos
