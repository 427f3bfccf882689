#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "tools/io/system/files.hpp"

namespace tuos {

/// One command's part in the file locks of a private cluster. The kernel drops them when a process dies, so none is
/// ever stale.
///
/// `gate` is held while starting or stopping, `users` is shared by the commands, and `server` is held by the server's
/// processes. `janitor` is held by one process that waits for the last user to go, and stops the server if that one
/// was killed.
class ClusterLocks {
 public:
  explicit ClusterLocks(std::string folder) : folder_(std::move(folder)) {}
  ClusterLocks(const ClusterLocks&) = delete;
  ClusterLocks& operator=(const ClusterLocks&) = delete;
  ~ClusterLocks() { leave(); }

  /// Becomes a user. Returns the gate, which is held until that file is closed.
  File join();
  /// Stops the server unless another command is using it.
  void leave() noexcept;

  /// The server's lock, or nothing if any process of a server lives.
  std::optional<File> server_if_free() const;
  /// Waits for it.
  File server() const;

 private:
  File open(const std::string& name) const;
  void start_janitor(const File& its_lock);

  std::string folder_;
  File users_;
  pid_t janitor_ = -1;
};

/// Waits a moment for the server to start or stop, and says whether to try again. It gives up after ten minutes, which
/// allows for the recovery of a large cluster.
bool pause_before(int attempt);

}  // namespace tuos
