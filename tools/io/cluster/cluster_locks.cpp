#include "tools/io/cluster/cluster_locks.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "domain/errors.hpp"
#include "tools/io/system/process.hpp"

namespace tuos {
namespace {

bool lock(int descriptor, int how) {
  while (flock(descriptor, how) != 0) {
    if (errno != EINTR) return false;
  }
  return true;
}

File locked(File file, int how, const std::string& folder) {
  if (!lock(file.descriptor(), how)) throw Unavailable("cannot lock the database in {}: {}", folder, last_error());
  return file;
}

/// Needs the gate, and gives up any share in `users`. False if the server has other users.
bool stop_if_unused(const std::string& folder, int users, int server) {
  const bool last = lock(users, LOCK_EX | LOCK_NB);
  lock(users, LOCK_UN);
  if (!last) return false;
  // A server that is still starting has not yet written its number.
  const std::string pid_file = folder + "/data/postmaster.pid";
  bool signalled = false;
  for (int attempt = 0; pause_before(attempt) && !lock(server, LOCK_EX | LOCK_NB); ++attempt) {
    if (signalled || !path_exists(pid_file)) continue;
    const long process = std::strtol(read_file(pid_file).c_str(), nullptr, 10);
    signalled = process > 1;
    if (signalled) kill(static_cast<pid_t>(process), SIGINT);
  }
  lock(server, LOCK_UN);
  return true;
}

enum JanitorsFile : std::uint8_t { own_lock = STDERR_FILENO + 1, gate_lock, users_lock, server_lock };

/// It opens no lock by name, since the folder may be removed as soon as the last command has ended.
[[noreturn]] void be_janitor(const std::string& folder) {
  try {
    while (lock(users_lock, LOCK_EX) && lock(users_lock, LOCK_UN) && lock(gate_lock, LOCK_EX) &&
           !stop_if_unused(folder, users_lock, server_lock))
      lock(gate_lock, LOCK_UN);
  } catch (const std::exception&) {
    _exit(1);
  }
  // Before the gate, so that the next to pass it starts another.
  close(own_lock);
  _exit(0);
}

}  // namespace

bool pause_before(int attempt) {
  constexpr int most_attempts = 300'000;
  if (attempt > 0) usleep(2000);
  return attempt < most_attempts;
}

File ClusterLocks::open(const std::string& name) const {
  return {folder_ + "/" + name + ".lock", O_RDWR | O_CREAT, 0600};
}

File ClusterLocks::join() {
  File gate = locked(open("gate"), LOCK_EX, folder_);
  users_ = locked(open("users"), LOCK_SH, folder_);
  if (const File janitor = open("janitor"); lock(janitor.descriptor(), LOCK_EX | LOCK_NB)) start_janitor(janitor);
  return gate;
}

void ClusterLocks::start_janitor(const File& its_lock) {
  const File nowhere("/dev/null", O_RDWR);
  const File gate = open("gate");
  const File users = open("users");
  const File server = open("server");
  janitor_ = fork();
  if (janitor_ < 0) throw Unavailable("cannot start a process: {}", last_error());
  if (janitor_ > 0) return;
  setsid();
  arrange_descriptors({{STDIN_FILENO, nowhere.descriptor()},
                       {STDOUT_FILENO, nowhere.descriptor()},
                       {STDERR_FILENO, nowhere.descriptor()},
                       {own_lock, its_lock.descriptor()},
                       {gate_lock, gate.descriptor()},
                       {users_lock, users.descriptor()},
                       {server_lock, server.descriptor()}});
  be_janitor(folder_);
}

void ClusterLocks::leave() noexcept {
  const File users = std::move(users_);
  if (users.descriptor() < 0) return;
  try {
    const File gate = locked(open("gate"), LOCK_EX, folder_);
    if (!stop_if_unused(folder_, users.descriptor(), open("server").descriptor()) || janitor_ <= 0) return;
    kill(janitor_, SIGKILL);
    wait_for_process(janitor_);
  } catch (const std::exception&) {
    return;  // It falls to the janitor.
  }
}

std::optional<File> ClusterLocks::server_if_free() const {
  File file = open("server");
  if (!lock(file.descriptor(), LOCK_EX | LOCK_NB)) return std::nullopt;
  return file;
}

File ClusterLocks::server() const { return locked(open("server"), LOCK_EX, folder_); }

}  // namespace tuos
