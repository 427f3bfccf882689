#pragma once

#include <sys/socket.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <mutex>

namespace tuos {

/// The open connections, each with a deadline. A library's time-out starts again with every byte, so it cannot end a
/// trickle; this hangs up on one, and makes room by hanging up on strangers.
class Connections {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Connections(std::size_t most) : most_(most) {}

  void opened(int socket, Clock::duration time) {
    const std::lock_guard lock(mutex_);
    if (open_.size() >= most_) {
      const auto oldest = std::ranges::min_element(
          open_, {}, [](const auto& each) { return std::pair(each.second.known, each.second.deadline); });
      if (!oldest->second.known) hang_up(oldest);
    }
    open_[socket] = {Clock::now() + time};
  }

  /// `known` says that the client has shown a token, or is being answered.
  void allow(int socket, Clock::duration time, bool known) {
    const std::lock_guard lock(mutex_);
    if (const auto found = open_.find(socket); found != open_.end()) found->second = {Clock::now() + time, known};
  }

  /// Must come before the socket is closed.
  void closed(int socket) {
    const std::lock_guard lock(mutex_);
    open_.erase(socket);
  }

  /// Returns whether any known client is left.
  bool hang_up_on_the_late() {
    const std::lock_guard lock(mutex_);
    for (auto each = open_.begin(); each != open_.end();)
      each = each->second.deadline < Clock::now() ? hang_up(each) : std::next(each);
    return std::ranges::any_of(open_, [](const auto& each) { return each.second.known; });
  }

 private:
  struct Client {
    Clock::time_point deadline;
    bool known = false;
  };
  using Clients = std::map<int, Client>;

  Clients::iterator hang_up(Clients::iterator client) {
    shutdown(client->first, SHUT_RDWR);
    return open_.erase(client);
  }

  std::size_t most_;
  std::mutex mutex_;
  Clients open_;
};

}  // namespace tuos
