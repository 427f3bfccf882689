#pragma once

#include <string>
#include <vector>

#include "tools/io/cluster/cluster_locks.hpp"
#include "tools/io/system/files.hpp"
#include "tools/io/system/process.hpp"

namespace tuos {

/// A PostgreSQL cluster in a folder, running for as long as any command uses it.
///
/// It listens only on a Unix socket inside the folder, which is closed to other users, and runs with fsync on. The
/// first user creates or starts it. The last one stops it, even if that one is killed. Under root the server runs as
/// `postgres` or `nobody`. Server and clients reach the data folder through an open descriptor (/proc/self/fd/N), so
/// the length of its path and the permissions of the folders above it do not matter.
class PrivateCluster {
 public:
  /// Refuses a folder that holds something else, and a missing cluster unless `may_create`. It changes the environment
  /// and starts processes, so no other thread may be at work yet.
  PrivateCluster(std::string folder, bool may_create);
  PrivateCluster(const PrivateCluster&) = delete;
  PrivateCluster& operator=(const PrivateCluster&) = delete;
  ~PrivateCluster();

  /// The socket's folder. Other processes of this user can use it too while this object lives.
  std::string host() const;
  /// The role `tuos` owns the database `tuos`; `postgres` is the superuser.
  std::string connection_string(const std::string& database = "tuos", const std::string& role = "tuos") const;

 private:
  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  void prepare_folder(bool may_create) const;
  void join();
  void leave();
  void create() const;
  void ensure_running();
  Launch launch(std::vector<std::string> command, const File& data, const File& server_lock, const File& output) const;
  [[noreturn]] void fail(const std::string& what) const;

  std::string folder_;
  ClusterLocks locks_;
  File data_;
  pid_t server_ = -1;
};

}  // namespace tuos
