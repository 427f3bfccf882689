#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

namespace tuos {

/// A value that is made when it is first asked for, on any thread. Copies share it. If making it throws, the next
/// question tries again.
template <class T>
class Lazy {
 public:
  Lazy() : Lazy([] { return T{}; }) {}
  explicit Lazy(std::function<T()> make) : shared_(std::make_shared<Shared>()) { shared_->make = std::move(make); }
  /// One that is made already.
  static Lazy of(T value) {
    Lazy made;
    made.shared_->value.emplace(std::move(value));
    made.shared_->made = true;
    return made;
  }

  bool is_made() const { return shared_->made.load(std::memory_order_acquire); }
  const T* operator->() const { return &**this; }
  const T& operator*() const {
    if (is_made()) return *shared_->value;
    const std::lock_guard lock(shared_->mutex);
    if (!shared_->value) shared_->value.emplace(shared_->make());
    shared_->made.store(true, std::memory_order_release);
    return *shared_->value;
  }

 private:
  struct Shared {
    std::function<T()> make;
    std::mutex mutex;
    std::atomic<bool> made = false;
    std::optional<T> value;
  };

  std::shared_ptr<Shared> shared_;
};

}  // namespace tuos
