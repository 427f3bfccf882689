#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <optional>

namespace tuos {

/// Items that another thread makes one after another, however far ahead of the taker it gets.
template <class Item>
class Relay {
 public:
  using Give = std::function<void(Item)>;

  explicit Relay(std::function<void(const Give&)> make)
      : maker_(std::async(std::launch::async, [this, work = std::move(make)] {
          try {
            work([this](Item item) { put(std::move(item)); });
          } catch (...) {
            put(std::nullopt);
            throw;
          }
          put(std::nullopt);
        })) {}

  /// Visits them as they come. Then it throws whatever the maker did.
  void take_each(const Give& visit) {
    while (std::optional<Item> item = take()) visit(std::move(*item));
    maker_.get();
  }

 private:
  void put(std::optional<Item> item) {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(std::move(item));
    arrived_.notify_one();
  }

  std::optional<Item> take() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return !waiting_.empty(); });
    std::optional<Item> item = std::move(waiting_.front());
    waiting_.pop_front();
    return item;
  }

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<std::optional<Item>> waiting_;  ///< An empty one ends them.
  std::future<void> maker_;                  ///< Last, so that its work ends before the rest goes.
};

}  // namespace tuos
